// The engine compiles a function to quick code only after it has run many times. These throwaway plans see to that.
import { type Budget, clockBudget } from "../model/budget.ts";
import { EMPTY_SCENARIO, type Grid, type Scenario } from "../model/scenario.ts";
import { jobFor, runJob } from "./job.ts";
import { Site } from "./site.ts";
import { initialState } from "./state.ts";

/** By then the code that a plan spends its time in is compiled. */
const PLANS = 120;

/** A message may be waiting, so a plan that takes longer gives up its search. */
const MOST_SECONDS = 0.002;

/** A square of square bays, each with a pillar in its middle. */
const FLOOR = { bays: 5, cellsPerBay: 20, resolution: 0.1 };

/** Spread evenly over [0, 1) by the golden ratio, with no two series alike. */
const spread = (i: number, series: number): number => (i * (series + 1) * 0.6180339887 + series / 7) % 1;

function pillars(): Grid {
  const { bays, cellsPerBay, resolution } = FLOOR;
  const side = bays * cellsPerBay;
  const runs = [0];
  for (let cell = 0; cell < side * side; cell++) {
    const column = cell % side;
    const row = Math.floor(cell / side);
    const bay = Math.floor(column / cellsPerBay) + bays * Math.floor(row / cellsPerBay);
    const x = Math.abs((column % cellsPerBay) - cellsPerBay / 2);
    const y = Math.abs((row % cellsPerBay) - cellsPerBay / 2);
    const isSolid = (bay % 3 === 0 ? Math.hypot(x, y) : Math.max(x, y)) < cellsPerBay * (0.1 + 0.2 * spread(bay, 0));
    if (isSolid === (runs.length % 2 === 0)) runs[runs.length - 1]++;
    else runs.push(1);
  }
  return { resolution, origin: [0, 0, 0], width: side, height: side, runs };
}

/** Near a corner that four bays share, where the floor is free. */
function waypointOf(plan: number, index: number) {
  const { bays, cellsPerBay, resolution } = FLOOR;
  const [x, y] = [2 * index, 2 * index + 1].map((series) => {
    const share = spread(plan, series);
    return (1 + Math.floor(share * (bays - 1))) * cellsPerBay * resolution + share / 10;
  });
  return { id: String(index), x, y };
}

/** Each step builds a part of a floor of its own, or makes one short plan there. It gives whether that went well. */
export function* rehearsal(budget: (seconds: number) => Budget = clockBudget): Generator<boolean> {
  const floor: Scenario = { ...EMPTY_SCENARIO, map: pillars() };
  yield true;
  const site = new Site(floor);
  yield site.world.segmentCount > 0;
  for (let plan = 1; plan <= PLANS; plan++) {
    // A fast robot loses enough in its bends for another way to be sought too.
    const robot = {
      radius: 0.25,
      maxSpeed: plan % 4 === 0 ? 2.5 : 1.5,
      maxAcceleration: 2.5,
      preferredMargin: plan % 3 === 0 ? 0.05 : 0,
    };
    const waypoints = Array.from({ length: plan % 5 === 0 ? 3 : 2 }, (_, i) => waypointOf(plan, i));
    const state = initialState({ ...floor, robot, waypoints });
    const { found } = runJob(jobFor(state, state.robots[0], "plan"), site, budget(MOST_SECONDS));
    yield found !== undefined && "plan" in found.outcome;
  }
}
