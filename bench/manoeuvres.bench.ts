// Random manoeuvres that are known to be drivable: how many are solved, and whether the tests' oracle accepts the plans.
import { parseArgs } from "node:util";
import { seededRandom } from "../src/geometry/random.ts";
import type { RobotInput, ScenarioInput } from "../src/model/input.ts";
import { plan } from "../src/stream/plan-once.ts";
import { holonomicDriveFrom, manoeuvreFrom } from "../test/support/manoeuvres.ts";
import { checkPlan } from "../test/support/oracle.ts";
import { againstTarget, median, printTable, quantile, spread, timed, warmTimes } from "./support/figures.ts";

const { values } = parseArgs({
  options: { count: { type: "string", default: "500" }, curve: { type: "string" }, only: { type: "string" } },
});

function drives(name: string, scenarioFrom: (seed: number) => ScenarioInput) {
  const runs = Array.from({ length: Number(values.count) }, (_, seed) => {
    const scenario = { ...scenarioFrom(seed), curve: values.curve as "conic" | undefined };
    const { result, ms } = timed(() => plan(scenario, { dt: 0.1 }));
    const faults = checkPlan(scenario, result);
    if (faults.length > 0) console.log(`Seed ${seed}: ${faults.join("; ")}`);
    return { solved: result.status === "ok", faulty: result.status === "ok" && faults.length > 0, ms };
  });
  const [times, faulty] = [runs.map(({ ms }) => ms), runs.filter((run) => run.faulty).length];
  console.log(`\n${runs.length} ${name}, each in a new world. Median / 99th percentile: ${spread(times)} ms\n`);
  if (faulty > 0) process.exitCode = 1;
  const rows = [
    againstTarget("Not solved (%)", (100 * runs.filter((run) => !run.solved).length) / runs.length, 2),
    againstTarget("Plans that collide or break a limit", faulty, 0),
  ];
  return { times, rows };
}

/** The same tours among a few posts, with a heading at each end, for a holonomic box and for the disc round it. */
function openFloorCost(): number {
  const random = seededRandom(1);
  const tours = Array.from({ length: 100 }, () => ({
    obstacles: [5, 15].map((x) => ({ circle: { center: [x, 8 * random()], radius: 0.5 } })),
    waypoints: [0, 10, 20].map((x) => ({ x, y: 8 * random(), ...(x !== 10 && { heading: 6 * random() }) })),
  }));
  const body = {
    drive: "holonomic",
    footprint: [
      [-0.4, -0.3],
      [0.4, -0.3],
      [0.4, 0.3],
      [-0.4, 0.3],
    ],
  } as const;
  const costOf = (robot: RobotInput, isAimed: boolean) => {
    // A heading would bend the disc's path, and cost it more.
    const scenarios = tours.map(({ obstacles, waypoints }) => ({
      robot: { ...robot, maxAngularSpeed: 1.5 },
      obstacles,
      waypoints: isAimed ? waypoints : waypoints.map(({ x, y }) => ({ x, y })),
    }));
    return median(warmTimes(scenarios, (scenario) => plan(scenario)));
  };
  // The first rounds warm both up.
  return median(Array.from({ length: 5 }, () => costOf(body, true) / costOf({ radius: 0.5 }, false)));
}

if (values.only !== "holonomic") printTable(drives("manoeuvres", manoeuvreFrom).rows);
if (values.only !== "steered") {
  const { times, rows } = drives("holonomic drives", holonomicDriveFrom);
  printTable([
    ...rows,
    againstTarget("Median (ms)", median(times), 10),
    againstTarget("99th percentile (ms)", quantile(times, 0.99), 100),
    againstTarget("A plan on open floor, against a disc's", openFloorCost(), 2),
  ]);
}
