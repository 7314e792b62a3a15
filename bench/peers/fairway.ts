import { pointAt } from "../../src/geometry/bezier.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import type { Span } from "../../src/geometry/span.ts";
import { World } from "../../src/world/world.ts";
import { openStream, type Stream } from "../support/program.ts";
import type { Outcome } from "./outcome.ts";
import { type Query, type Suite, withAWay } from "./suites.ts";

const NUDGES = [0.001, 0.002, 0.003];

const mission = ({ waypoints }: Query, nudge = 0) => ({
  type: "waypoints.set",
  waypoints: waypoints.map(([x, y]) => [x + nudge, y]),
});

/** Whole plans from the built program, timed as round trips through its pipe. */
export async function runFairway(suite: Suite): Promise<Outcome> {
  const launch = performance.now();
  const stream = openStream(suite.file);
  await stream.ask(mission(suite.queries[0]));
  const setUp = performance.now() - launch;

  const cold: number[] = [];
  const paths: (readonly Span[] | undefined)[] = [];
  for (const query of suite.queries) {
    const { plan, ms } = await stream.ask(mission(query));
    if (query.shortest !== null) cold.push(ms);
    paths.push(plan.status === "ok" ? plan.spans : undefined);
  }
  let warm: number[] = [];
  for (const nudge of NUDGES) {
    warm = [];
    for (const query of withAWay(suite)) warm.push((await stream.ask(mission(query, nudge))).ms);
  }
  const replan = await replanTimes(stream, suite, paths);
  stream.close();
  return { setUp, cold, warm, replan, paths };
}

/** Drops a crate on each path, where there is room to pass it. */
async function replanTimes(stream: Stream, suite: Suite, paths: Outcome["paths"]): Promise<number[]> {
  const world = new World(suite.scenario);
  const half = suite.robot.radius / 2;
  const room = 4 * suite.robot.radius;
  const times: number[] = [];
  for (const [i, query] of suite.queries.entries()) {
    const isRoomy = (p: Point) =>
      world.blocker(p, p, room) === undefined && query.waypoints.every((end) => distance(p, end) > room);
    const places = (paths[i] ?? []).flatMap((span) => [0.25, 0.5, 0.75].map((t) => pointAt(span, t))).filter(isRoomy);
    if (places.length === 0) continue;
    const [x, y] = places[places.length >> 1];
    const polygon = [
      [x - half, y - half],
      [x + half, y - half],
      [x + half, y + half],
      [x - half, y + half],
    ];
    await stream.ask(mission(query));
    times.push((await stream.ask({ type: "obstacle.set", obstacle: { id: "crate", polygon } })).ms);
    await stream.ask({ type: "obstacle.remove", id: "crate" });
  }
  return times;
}
