import { expect, test } from "vitest";
import { Replay } from "../../src/simulator/replay.ts";
import { rectangle } from "../support/cover.ts";
import { box, post, scenarioOf } from "../support/live.ts";

const body = { radius: 0.25, margin: 0.1, preferredMargin: 0.18 };
const from = (x, y, ...rest) => [[x, y], ...rest];
const [pallet, laser] = [post("pallet", 3.5, 1.2, 0.25), { beams: 120, range: 4 }];
const walkers = [{ id: "ann", points: from(5, -3, [5, 8]), from: 1 }];

const FLOORS = {
  "a mower and a porter": {
    cover: { width: 0.8, polygon: box("", 3.2, 1.9, 4.8, 2.4).polygon },
    waypoints: from(1, 1),
    robots: [{ id: "porter", robot: body, waypoints: from(6.3, 2, [0.5, 4]) }],
  },
  "a holonomic robot and a vehicle, on lanes through a zone": {
    robot: { ...body, drive: "holonomic" },
    lanes: [{ points: from(1, 1, [6, 1], [6, 4], [1, 4]) }],
    zones: [{ ...box("slow", 3.5, 4, 2, 2), maxSpeed: 0.6, cost: 2 }],
    waypoints: from(1, 1, { x: 6, y: 4, heading: 1 }),
    robots: [{ id: "cart", robot: { ...body, minTurnRadius: 0.4, canReverse: true }, waypoints: from(2, 4, [6, 1]) }],
  },
};

test.each(Object.entries(FLOORS))("%s arrive untouched, with noise, an unmapped pallet and a walker", (_, floor) => {
  const simulation = { laser, unmapped: [pallet], walkers };
  const scenario = scenarioOf({ traffic: true, robot: body, boundary: rectangle(7, 5), simulation, ...floor });
  const run = new Replay(scenario, { noise: 0.01, jitter: 0.005, lag: 0.1 });
  const apart = ({ x, y }, [u, v]) => Math.hypot(x - u, y - v);
  let least = Infinity;
  while (run.step()) {
    const [a, b] = [...run.simulation.robots.values()].map(({ pose }) => pose);
    least = Math.min(least, apart(a, [b.x, b.y]), ...[a, b].map((each) => apart(each, pallet.circle.center)));
  }
  expect(run.report()).toMatchObject({ status: "ok", arrived: true });
  expect(least).toBeGreaterThan(0.5);
  expect(least).toBeLessThan(1);
});
