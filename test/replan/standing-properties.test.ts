import { describe, expect, test, vi } from "vitest";
import { CURVES } from "../../src/model/scenario.ts";
import { discSearch } from "../../src/plan/disc-search.ts";
import { box, post, remove, set } from "../support/live.ts";
import { checkPlan } from "../support/oracle.ts";
import { sampleAt } from "../support/oracle-path.ts";
import { apart, xy } from "../support/oracle-world.ts";
import { BODIES, leastGap, noisyDrive, poseOn, samplesFrom, turningOf } from "../support/standing.ts";

/** Set FAIRWAY_RUNS for a longer search. */
const RUNS = Number(process.env.FAIRWAY_RUNS ?? 5);
const pivotsOf = (spans) => spans.filter(({ points }) => points.length === 1).length;

/** The drives whose last pose was answered with progress, as nearly all are. */
function drivesOf(robot, follows) {
  const drives = Array.from({ length: RUNS }, (_, i) => {
    const seed = i + 1;
    const drive = noisyDrive(seed, robot, { follows, curve: seed % 3 ? "conic" : CURVES[(seed / 3) % CURVES.length] });
    return { ...drive, seed, along: drive.progress.distance };
  }).filter(({ progress }) => progress.arrived === false);
  expect(drives.length).toBeGreaterThan(0.7 * RUNS);
  return drives;
}

/** What is wrong with a new plan. A stitched one must start on the old path, beside the robot. */
function faultsOf({ planner, plan: old, pose, along }, plan) {
  if (!plan.stitched) return checkPlan(planner.scenario, plan, pose);
  const { at, heading } = sampleAt(plan.spans[0], 0);
  const faults = checkPlan(planner.scenario, plan, { x: at[0], y: at[1], heading, speed: pose.speed });
  return apart(at, xy(poseOn(old, along))) < 0.01 ? faults : [...faults, "is stitched on elsewhere"];
}

describe.each(Object.entries(BODIES))("a %s with noisy poses", (_, robot) => {
  describe.each([
    ["says following", true],
    ["does not say following", false],
  ])("that %s", (_, follows) => {
    test("is made no worse off by an edit that misses its path, and costs no search", () => {
      for (const drive of drivesOf(robot, follows)) {
        const { planner, plan: old, along, seed } = drive;
        const ahead = samplesFrom(old, along - 0.02);
        const edits = [
          { type: "obstacles.set", group: "laser", obstacles: [] },
          set(planner.scenario.obstacles[1]),
          set(post("far", 9, 30, 1)),
          { type: "zone.set", zone: { ...box("elsewhere", 9, -30, 4, 4), maxSpeed: 0.1 } },
          { type: "robot.set", robot: { latency: 0.2 } },
          remove("far"),
        ];
        // Every new path starts with this search.
        const search = vi.spyOn(discSearch, "attempts").mockClear();
        const replies = edits.map((edit) => planner.send(edit)).filter(({ type }) => type !== "kept");
        expect(replies.filter(({ plan }) => plan?.status !== "ok")).toEqual([]);
        // Each plan is made from the one before, so the last is the furthest from the first.
        const plan = replies.at(-1)?.plan;
        if (plan) {
          expect([seed, follows, faultsOf(drive, plan)]).toEqual([seed, false, []]);
          expect(pivotsOf(plan.spans)).toBeLessThanOrEqual(pivotsOf(old.spans.slice(ahead[0].span)));
          expect(turningOf(samplesFrom(plan, 0)), `seed ${seed}`).toBeLessThan(turningOf(ahead) + Math.PI);
        }
        expect(search, `seed ${seed}`).not.toHaveBeenCalled();
      }
    });

    test("is not stopped or sent round a loop by a waypoint added after its dock", () => {
      for (const drive of drivesOf(robot, follows)) {
        const { planner, plan: old, along, seed } = drive;
        const dock = planner.scenario.waypoints[2];
        const waypoint = { id: "on", x: dock.x + 6 * Math.cos(dock.heading), y: dock.y + 6 * Math.sin(dock.heading) };
        const { plan } = planner.send({ type: "waypoint.set", waypoint });
        expect([seed, faultsOf(drive, plan)]).toEqual([seed, []]);
        expect(turningOf(samplesFrom(plan, 0)), `seed ${seed}`).toBeLessThan(
          turningOf(samplesFrom(old, along)) + Math.PI,
        );
      }
    });

    test("keeps its path only if the whole body is clear, whatever appears on, under or round it", () => {
      const answers = new Set();
      for (const drive of drivesOf(robot, follows)) {
        const { planner, plan: old, pose, along, between, seed } = drive;
        const { x, y } = poseOn(old, along + between(0, 1) ** 3 * (old.length - along));
        const [dx, dy] = [between(-1, 1), between(-1, 1)];
        const obstacle = [
          post("speck", x + 0.3 * dx, y + 0.3 * dy, 0.02),
          post("post", x + 1.2 * dx, y + 1.2 * dy, 0.1),
          box("crate", x + 1.5 * dx, y + 1.5 * dy, 0.5, 0.5),
          box("flood", x, y, 60, 60),
          post("bystander", x + 3 * dx, y + 3 * dy, 0.2),
        ][seed % 5];
        const { type, plan } = planner.send(set(obstacle));
        answers.add(plan?.status ?? type);
        if (plan?.status === "ok") expect([seed, faultsOf(drive, plan)]).toEqual([seed, []]);
        if (type !== "kept") continue;
        expect(leastGap(planner.scenario, samplesFrom(old, along)), `seed ${seed}`).toBeGreaterThan(
          robot.margin - 1e-6,
        );
        expect(leastGap(planner.scenario, [{ at: xy(pose), heading: pose.heading }])).toBeGreaterThan(0.049);
      }
      expect(answers).toContain("failed");
      expect(answers).toContain(follows ? "kept" : "ok");
    });
  });
});
