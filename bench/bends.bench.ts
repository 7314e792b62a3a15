// What sets the weights of default plans, and how often one weight mends a bend that an obstacle comes into.
import { curvatureAt, headingAt, pointAt } from "../src/geometry/bezier.ts";
import { advance, type Point } from "../src/geometry/point.ts";
import type { Span } from "../src/geometry/span.ts";
import { parseScenario } from "../src/model/parse.ts";
import { isFailure, type Plan } from "../src/model/plan.ts";
import { Planner } from "../src/stream/planner.ts";
import { printTable, type Row } from "./support/figures.ts";
import { offices, racks, randomFrom, yard } from "./support/floors.ts";

const SIDE = 30;
const REPLANS = 160;
const robot = { radius: 0.3, margin: 0.05, maxSpeed: 1.5 };

/** In metres: the post's radius, and the furthest that it reaches into the margin. */
const POST = 0.15;
const DEEPEST = 0.1;

/** A post beside a random place on a bend, on its inside (1) or its outside (−1). */
function postBeside(bend: Span, side: number, random: () => number) {
  const t = random();
  const across = headingAt(bend, t) + (side * Math.sign(curvatureAt(bend, t)) * Math.PI) / 2;
  const center = advance(pointAt(bend, t), across, robot.radius + robot.margin + POST - DEEPEST * random());
  return { id: "post", circle: { center, radius: POST } };
}

const rows: Row[] = [];
for (const [name, map] of Object.entries({ yard: yard(SIDE), racks: racks(SIDE), offices: offices(SIDE) })) {
  const random = randomFrom(7);
  const scenario = parseScenario({ robot, map });
  if (isFailure(scenario)) throw new Error(scenario.error.message);
  const planner = new Planner(scenario);
  const place = (): Point => [SIDE * random(), SIDE * random()];
  const count = { bends: 0, bySegment: 0, replans: 0, mended: [0, 0] };
  while (count.replans < REPLANS) {
    planner.send({ type: "robot.set", robotId: "one", robot });
    planner.send({ type: "waypoints.set", robotId: "one", waypoints: [place(), place()] });
    const plan = planner.lastPlan("one", { dt: 1, explain: true }) as Plan;
    const bends = plan.workings?.triangles ?? [];
    if (bends.length > 0 && plan.trajectory) {
      const { x, y, heading } = plan.trajectory[0];
      const outside = count.replans++ % 2;
      const bend = plan.spans[bends[Math.floor(random() * bends.length)].spans[0]];
      planner.send({ type: "pose", robotId: "one", x, y, heading });
      planner.send({ type: "obstacle.set", obstacle: postBeside(bend, outside ? -1 : 1, random) });
      if (planner.state.robots.at(-1)?.adopted?.remedy === "weight") count.mended[outside]++;
      count.bends += bends.length;
      count.bySegment += bends.filter(({ contact }) => contact).length;
    }
    planner.send({ type: "robot.remove", robotId: "one" });
    planner.send({ type: "obstacle.remove", id: "post" });
  }
  rows.push({
    Floor: name,
    "Bends whose weight a segment set": `${count.bySegment} of ${count.bends}`,
    "Mended by one weight: post inside": `${count.mended[0]} of ${REPLANS / 2}`,
    "Post outside": `${count.mended[1]} of ${REPLANS / 2}`,
  });
}
printTable(rows);
