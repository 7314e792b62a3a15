// Random manoeuvres that are known to be drivable: how many are solved, and whether the tests' oracle accepts the plans.
import { parseArgs } from "node:util";
import { plan } from "../src/stream/plan-once.ts";
import { manoeuvreFrom } from "../test/support/manoeuvres.ts";
import { checkPlan } from "../test/support/oracle.ts";
import { againstTarget, printTable, spread, timed } from "./support/figures.ts";

const { values } = parseArgs({ options: { count: { type: "string", default: "500" }, curve: { type: "string" } } });

const runs = Array.from({ length: Number(values.count) }, (_, seed) => {
  const scenario = { ...manoeuvreFrom(seed), curve: values.curve as "conic" | undefined };
  const { result, ms } = timed(() => plan(scenario, { dt: 0.1 }));
  const faults = checkPlan(scenario, result);
  if (faults.length > 0) console.log(`Seed ${seed}: ${faults.join("; ")}`);
  return { solved: result.status === "ok", faulty: result.status === "ok" && faults.length > 0, ms };
});

const faulty = runs.filter((run) => run.faulty).length;
console.log(
  `\n${runs.length} manoeuvres, each in a new world. Median / 99th percentile: ${spread(runs.map(({ ms }) => ms))} ms\n`,
);
printTable([
  againstTarget("Not solved (%)", (100 * runs.filter((run) => !run.solved).length) / runs.length, 2),
  againstTarget("Plans that collide or break a limit", faulty, 0),
]);
if (faulty > 0) process.exitCode = 1;
