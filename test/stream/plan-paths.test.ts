import { firstValueFrom, from, Subject, toArray } from "rxjs";
import { expect, test } from "vitest";
import { planPaths } from "../../src/stream/plan-paths.ts";

const waypoint = (id, x) => ({ type: "waypoint.set", ref: id, waypoint: { id, x, y: 0 } });
const repliesTo = (messages, operator = planPaths()) => firstValueFrom(from(messages).pipe(operator, toArray()));

test("each message gets one reply in order, and a bad one changes nothing", async () => {
  const replies = await repliesTo([waypoint("a", 0), null, { type: "teleport", ref: 7 }, "pose", waypoint("b", 3)]);
  expect(replies.map(({ type, ref, revision }) => [type, ref, revision])).toEqual([
    ["plan", "a", 1],
    ["error", undefined, undefined],
    ["error", 7, undefined],
    ["error", undefined, undefined],
    ["plan", "b", 2],
  ]);
  expect(replies[4].plan.length).toBeCloseTo(3);
});

test("each subscription starts from the scenario", async () => {
  const operator = planPaths({ waypoints: [[0, 0]] }, { dt: 0.5 });
  await repliesTo([waypoint("far", 100)], operator);
  const [reply] = await repliesTo([waypoint("near", 2)], operator);
  expect(reply).toMatchObject({ revision: 1, plan: { length: expect.closeTo(2) } });
  expect(reply.plan.trajectory.at(-1).x).toBeCloseTo(2);
});

test("a subscriber may answer a reply with the next message", () => {
  const messages = new Subject();
  const lengths = [];
  messages.pipe(planPaths({ waypoints: [[0, 0]] })).subscribe(({ plan }) => {
    lengths.push(Math.round(plan.length));
    if (lengths.length < 3) messages.next(waypoint("goal", plan.length + 1));
  });
  messages.next(waypoint("goal", 1));
  expect(lengths).toEqual([1, 2, 3]);
});

test("no messages give no replies, and a bad scenario fails the subscription", async () => {
  expect(await repliesTo([])).toEqual([]);
  await expect(repliesTo([], planPaths({ robto: {} }))).rejects.toMatchObject({ cause: { code: "invalid-input" } });
});
