// The follower in a loop with the planner, under noise and lag: npm run bench -- follower [--count N].
import { parseArgs } from "node:util";
import { seededRandom } from "../src/geometry/random.ts";
import { plan } from "../src/index.ts";
import { type Conditions, driveWithFollower } from "../test/support/follower-drive.ts";
import { mean, printTable, quantile } from "./support/figures.ts";

const { values } = parseArgs({ options: { count: { type: "string", default: "30" } } });

const BODY = { radius: 0.3, margin: 0.1 };
const ROBOTS = {
  differential: { ...BODY, maxAngularSpeed: 1.5 },
  car: { ...BODY, minTurnRadius: 1, canReverse: true },
  holonomic: { ...BODY, drive: "holonomic", maxAngularSpeed: 1.5 },
};

const CONDITIONS: Record<string, Conditions> = {
  "white noise": { jitter: 0.02, lag: 0.1 },
  "white noise, slow drive": { jitter: 0.02, lag: 0.1, delay: 0.1, motor: 0.05 },
  drift: { drift: 0.02, lag: 0.1 },
};

/** Across 14 m of posts, with a stop on the way and a dock at the end. Every heading is random. */
function scenarioOf(seed: number, robot: object) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const place = (x: number) => ({ x, y: between(-3, 3), heading: between(-Math.PI, Math.PI) });
  const obstacles = [2.5, 4.5, 9.5, 11.5].flatMap((x) =>
    [-2, 2].map((y) => ({ circle: { center: [x, y + between(-1.5, 1.5)], radius: between(0.2, 0.5) } })),
  );
  return { robot, obstacles, waypoints: [place(0), { ...place(7), stop: true }, { ...place(14), approach: 0.5 }] };
}

const rows = Object.entries(CONDITIONS).flatMap(([name, conditions]) =>
  Object.entries(ROBOTS).map(([kind, robot]) => {
    const runs = Array.from({ length: Number(values.count) }, (_, i) => {
      const scenario = scenarioOf(i + 1, robot);
      const first = plan(scenario as never);
      if (first.status !== "ok") throw new Error(`Seed ${i + 1}: ${first.error.message}`);
      const run = driveWithFollower(scenario, { ...conditions, seed: i + 1 });
      return { ...run, over: 100 * ((run.arrivedAt ?? Infinity) / first.duration - 1) };
    });
    const [misses, overs] = [runs.map(({ miss }) => 100 * miss), runs.map(({ over }) => over)];
    return {
      Poses: name,
      Robot: kind,
      Arrived: `${runs.filter(({ arrivedAt }) => arrivedAt !== undefined).length} of ${runs.length}`,
      Replans: String(runs.reduce((sum, { plans }) => sum + plans.length - 1, 0)),
      "Off the path, p99 (cm)":
        100 *
        quantile(
          runs.flatMap((run) => run.errors()),
          0.99,
        ),
      "Docked within, mean (cm)": mean(misses),
      "worst (cm)": Math.max(...misses),
      "Over duration, mean (%)": mean(overs),
      "worst (%)": Math.max(...overs),
    };
  }),
);
printTable(rows);
