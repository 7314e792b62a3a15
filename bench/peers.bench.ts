// Fairway against recast-navigation and navcat, on generated floors or on a folder of suites.
import { parseArgs } from "node:util";
import { runFairway } from "./peers/fairway.ts";
import { navcat, recast, runPeer } from "./peers/navmeshes.ts";
import { type Outcome, qualityOf, timesOf } from "./peers/outcome.ts";
import { timeStages } from "./peers/stages.ts";
import { chosenSuites, type Suite } from "./peers/suites.ts";
import { againstTarget, geometricMean, median, printTable, type Row } from "./support/figures.ts";

const { values } = parseArgs({ options: { suites: { type: "string" }, only: { type: "string" } } });
const suites = await chosenSuites(values);

// Fairway goes first on every floor, before the peers' meshes give the garbage collector work to do.
const own = [];
for (const suite of suites) {
  console.error(`Fairway on ${suite.name}…`);
  own.push({ suite, fairway: await runFairway(suite), stages: timeStages(suite) });
}
const runs = own.map((run) => {
  console.error(`The peers on ${run.suite.name}…`);
  return { ...run, recast: runPeer(recast, run.suite), navcat: runPeer(navcat, run.suite) };
});

function printByPlanner(rowOf: (outcome: Outcome, suite: Suite) => Row): void {
  const rows = runs.flatMap(({ suite, fairway, recast, navcat }) =>
    Object.entries({ Fairway: fairway, "recast-navigation": recast, navcat }).map(([name, outcome]) => ({
      Floor: suite.name,
      Planner: name,
      ...rowOf(outcome, suite),
    })),
  );
  printTable(rows);
}

console.log("\nMilliseconds, p50 / p99:\n");
printByPlanner(timesOf);
console.log("The paths:\n");
printByPlanner(qualityOf);

console.log("Fairway by stage, in milliseconds (p50, warm; the index is built once):\n");
printTable(
  runs.map(({ suite, stages }) => ({
    Floor: suite.name,
    Index: stages.index,
    Route: stages.route,
    "Fit and fair": stages.fit,
    Proof: stages.proof,
    "Speed profile": stages.profile,
    "Whole plan": stages.whole,
  })),
);

const ratios = runs.map(({ suite, fairway, stages, recast, navcat }) => ({
  Floor: suite.name,
  "Whole warm plan ÷ navcat's query": median(fairway.warm) / median(navcat.warm),
  "Route alone ÷ navcat's query": stages.route / median(navcat.warm),
  "Launch to first plan ÷ Recast's set-up": fairway.setUp / recast.setUp,
}));
const TARGETS = [
  ["Whole warm plan ÷ navcat's query", 4],
  ["Route alone ÷ navcat's query", 1],
  ["Launch to first plan ÷ Recast's set-up", 0.5],
] as const;
console.log("Ratios:\n");
printTable(ratios);
console.log(`Their geometric means over ${suites.map(({ name }) => name).join(", ")}:\n`);
printTable(TARGETS.map(([name, most]) => againstTarget(name, geometricMean(ratios.map((row) => row[name])), most)));
