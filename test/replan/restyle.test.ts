import { expect, test } from "vitest";
import { BODIES, noisyDrive, samplesFrom, turningOf } from "../support/standing.ts";

test.each([1, 3, 5, 7, 9, 11])("a new blend near an approach sends no noisy vehicle round a loop (seed %s)", (seed) => {
  const { planner, plan, progress } = noisyDrive(seed, BODIES.car, { follows: seed % 3 === 0 });
  const before = turningOf(samplesFrom(plan, progress.distance ?? 0));
  const reply = planner.send({ type: "settings.set", settings: { blend: "trigonometric" } });
  expect(reply.plan.status).toBe("ok");
  expect(turningOf(samplesFrom(reply.plan, 0))).toBeLessThan(before + Math.PI);
});
