import { once } from "node:events";
import { join } from "node:path";
import { expect, test } from "vitest";
import { straightSpan } from "../../src/geometry/span.ts";
import { Replay } from "../../src/simulator/replay.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { coveredBy, LAWN, rectangle } from "../support/cover.ts";
import { pose, post, remove, scenarioOf, set, started } from "../support/live.ts";
import { openSocket, scratchFolder, startServer } from "../support/server.ts";

const MOWER = { ...LAWN, robot: { radius: 0.25, preferredMargin: 0.08 }, timeLimit: 60 };

/** Poses along the first so many metres of a plan. */
function posesAlong({ spans }, length) {
  const measured = new MeasuredPath(spans);
  return Array.from({ length: length / 0.25 + 1 }, (_, i) => ({ type: "pose", ...measured.poseAlong(0.25 * i) }));
}

test("a noisy mower goes round what appears on a row and on a row's end, and mows the rest", () => {
  const posts = [post("toy", 3, 2, 0.2), post("ball", 5.4, 2.8, 0.2)];
  const events = posts.map((obstacle, i) => ({ time: 4 + i, ...set(obstacle) }));
  const run = new Replay(scenarioOf({ ...MOWER, events }), { noise: 0.01, jitter: 0.005, lag: 0.1 });
  const track = [];
  while (run.step()) {
    const { x, y } = run.simulation.robots.get("default").pose;
    track.push([x, y]);
  }
  const [report] = run.report().robots;
  expect(report.arrived).toBe(true);
  expect(report.leastGap).toBeGreaterThan(0);
  expect(report.replans).toBeLessThan(5);
  const driven = track.filter((_, i) => i % 4 === 0);
  const spans = driven.slice(1).map((at, i) => ({ ...straightSpan(driven[i], at), working: true }));
  expect(coveredBy(spans, { ...MOWER, obstacles: posts }).covered).toBeGreaterThan(0.85);
});

test("progress outlasts edits, and a row that was cut short is whole again once its end is free", () => {
  const planner = started(MOWER);
  const whole = planner.lastPlan();
  for (const each of posesAlong(whole, 20)) planner.send(each);
  const left = planner.plan();
  expect(left.length).toBeCloseTo(whole.length - 20, 1);
  expect(left.covered).toBeLessThan(whole.covered - 0.3);

  const end = new MeasuredPath(whole.spans).poseAlong(whole.length);
  expect(planner.send(set(post("ball", end.x, end.y, 0.1))).plan.covered).toBeLessThan(left.covered);
  expect(planner.send(remove("ball")).plan.covered).toBeCloseTo(left.covered, 3);
  const home = { type: "waypoint.set", waypoint: { id: "home", x: 1, y: 1 } };
  expect(planner.send(home).plan.covered).toBeCloseTo(left.covered, 3);
  expect(planner.send({ type: "settings.set", settings: { cover: { width: 0.6 } } }).plan.covered).toBeGreaterThan(0.9);
  expect(planner.send({ type: "settings.set", settings: { cover: null } }).plan.covered).toBeUndefined();
});

test("a vehicle keeps the laps that a late obstacle leaves clear, and says what it leaves out of the others", () => {
  const robot = { radius: 0.25, margin: 0.12, preferredMargin: 0.2, minTurnRadius: 0.4 };
  const yard = {
    robot,
    boundary: rectangle(9, 7),
    cover: { width: 0.8, polygon: rectangle(6, 4).map(([x, y]) => [x + 1, y + 1]) },
    waypoints: [[1.5, 1.5]],
  };
  const planner = started(yard);
  const whole = planner.send(pose(1.5, 1.5)).plan;
  const planWith = (x, y) => {
    planner.send(set({ ...post("toy", x, y, 0.15), group: "seen" }));
    return planner.plan();
  };
  expect(planWith(7.1, 5)).toMatchObject({ covered: expect.closeTo(whole.covered, 3), warnings: [] });

  const cut = planWith(3.1, 3.55);
  expect(cut.warnings).toEqual([{ code: "not-covered", message: expect.stringMatching(/^Up to [\d.]+ m .* at \(/) }]);
  expect(cut.covered).toBeCloseTo(coveredBy(cut.spans, yard).covered, 1);
  expect(cut.covered).toBeLessThan(whole.covered - 0.1);
  expect(planWith(8.5, 6.5).warnings).toEqual([]);
});

test("a robot that is not at its first waypoint begins where it is, and goes there afterwards", () => {
  const { plan } = started(MOWER).send(pose(5, 3));
  expect(plan.spans[0].points[0]).toEqual([5, 3]);
  expect(plan.waypoints.at(-1).id).toBe("waypoint-0");
  expect(plan.covered).toBeGreaterThan(0.9);
});

test("passes that take more than the time limit to lay are a plain failure, until the limit is raised", () => {
  const planner = started({ ...MOWER, timeLimit: 0.002 });
  expect(planner.lastPlan().error).toMatchObject({ code: "timeout", message: expect.stringMatching(/passes/) });
  expect(planner.send({ type: "settings.set", settings: { timeLimit: 60 } }).plan.covered).toBeGreaterThan(0.9);
});

test("a server lays the passes on a worker, answers others meanwhile, and ends with the plan that a stream gives", async () => {
  const porter = { id: "porter", robot: { radius: 0.2 }, waypoints: [[5, 3]] };
  const floor = { ...MOWER, cover: undefined, robots: [porter] };
  const messages = [
    { ...pose(4, 3), robotId: "porter" },
    pose(1, 1),
    { type: "settings.set", settings: { cover: { width: 0.8 } } },
    { ...pose(4, 3), robotId: "porter" },
    { type: "settings.set", settings: { cover: MOWER.cover } },
    set(post("tree", 3, 2, 0.3)),
  ];
  const server = await startServer(floor);
  const client = await openSocket(server);
  const answered = (ref) => {
    client.send({ ...messages[ref], ref });
    return client.next([1, 3].includes(ref) ? "progress" : "plan", (reply) => reply.ref === ref);
  };
  await answered(0);
  await answered(1);
  server.workers.hold();
  client.send(messages[2]);
  const [, task] = await once(server.workers, "task");
  expect(task.job.layout.cover.width).toBe(0.8);
  await answered(3);
  client.send(messages[4]);
  const last = answered(5);
  await client.next("change", ({ ref }) => ref === 5);
  server.workers.release();

  const planner = started(floor);
  const { plan } = messages.map((message) => planner.send(message)).at(-1);
  expect(plan.covered).toBeGreaterThan(0.9);
  expect((await last).plan).toEqual(JSON.parse(JSON.stringify(plan)));
});

test("a server that starts again on its recording resumes where the robot stopped, also after work was left out", async () => {
  const record = join(scratchFolder(), "mower.jsonl");
  const first = await startServer(MOWER, { record });
  const client = await openSocket(first);
  const planAfter = async (socket, obstacle) => {
    socket.send({ ...set(obstacle), ref: obstacle.id });
    return (await socket.next("plan", ({ ref }) => ref === obstacle.id)).plan;
  };
  client.send(pose(1, 1));
  const plan = await planAfter(client, {
    id: "fence",
    polyline: [
      [4, 0],
      [4, 4],
    ],
    group: "fences",
  });
  expect(plan.warnings.map(({ code }) => code)).toEqual(["not-covered"]);
  for (const each of posesAlong(plan, 18)) client.send(each);
  await planAfter(client, post("beyond the hedge", 20, 0, 1));
  await first.close();

  const resumed = await planAfter(await openSocket(await startServer(MOWER, { record })), post("further", 30, 0, 1));
  expect(resumed.length).toBeCloseTo(plan.length - 18, 0);
});
