// 100 waypoints among 10,000 segments, and ten times the waypoints.
import { advance, type Point } from "../src/geometry/point.ts";
import type { Obstacle } from "../src/model/scenario.ts";
import { World } from "../src/world/world.ts";
import { againstTarget, median, printTable, timed } from "./support/figures.ts";
import { randomFrom } from "./support/floors.ts";
import { mustPlan, requestsIn } from "./support/request.ts";

const BOXES_A_SIDE = 50;
const SPACING = 4;
const RADIUS = 0.3;
const RUNS = 30;

const random = randomFrom(1);
const obstacles = Array.from({ length: BOXES_A_SIDE ** 2 }, (_, i): Obstacle => {
  const center: Point = [
    SPACING * ((i % BOXES_A_SIDE) + 0.8 * random()),
    SPACING * (Math.floor(i / BOXES_A_SIDE) + 0.8 * random()),
  ];
  const [turn, size] = [Math.PI * random(), 0.3 + 0.7 * random()];
  return { id: String(i), polygon: [0, 1, 2, 3].map((corner) => advance(center, turn + (corner * Math.PI) / 2, size)) };
});
const world = new World({ obstacles });

/** A wander among the boxes, with free legs of 2 to 6 m and turns of up to a right angle where there is room. */
function wander(count: number): Point[] {
  const side = SPACING * BOXES_A_SIDE;
  const points: Point[] = [[-1, side / 2]];
  for (let heading = 0, refused = 0; points.length < count; refused++) {
    const last = points[points.length - 1];
    const turned = heading + (random() - 0.5) * Math.PI * (refused < 20 ? 1 : 2);
    const next = advance(last, turned, 2 + 4 * random());
    if (next.some((at) => at < 0 || at > side) || world.blocker(last, next, 1.2 * RADIUS) !== undefined) continue;
    points.push(next);
    [heading, refused] = [turned, 0];
  }
  return points;
}

const points = wander(1000);
const requestFor = requestsIn(world, { radius: RADIUS, maxSpeed: 1.5 });

/** The short plans are the ten tenths of the long one, so that both cover the same ground. */
function timesWith(fairing: boolean) {
  const long = { ...requestFor(points), fairing };
  const tenths = Array.from({ length: 10 }, (_, i) => ({
    ...requestFor(points.slice(100 * i, 100 * i + 100)),
    fairing,
  }));
  const runs = Array.from({ length: RUNS }, () => ({
    short: timed(() => tenths.map(mustPlan)).ms / tenths.length,
    long: timed(() => mustPlan(long)).ms,
  })).slice(RUNS / 3);
  return { short: median(runs.map(({ short }) => short)), long: median(runs.map(({ long }) => long)) };
}

console.log(`Planned and proven among ${world.segmentCount.toLocaleString("en")} segments, warm:\n`);
printTable(
  [false, true].flatMap((fairing) => {
    const { short, long } = timesWith(fairing);
    const kind = fairing ? "faired" : "plain curve";
    return [
      againstTarget(`100 waypoints, ${kind} (ms)`, short, 5),
      againstTarget(`1,000 ÷ 100 waypoints, ${kind}`, long / short, 12),
    ];
  }),
);
