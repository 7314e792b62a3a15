// Seeded replays with walkers and unmapped things: npm run bench -- people [--count N] [--seed N].
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { replay } from "../src/simulator/replay.ts";
import { busyFloor } from "../test/support/busy-floor.ts";

const { values } = parseArgs({
  options: { count: { type: "string", default: "200" }, seed: { type: "string", default: "1" } },
});
const ROUGH = { noise: 0.01, jitter: 0.005, lag: 0.1 };

let folder: string | undefined;

function keep(seed: number, fault: string, scenario: unknown): void {
  folder ??= mkdtempSync(join(tmpdir(), "fairway-people-"));
  const file = join(folder, `${seed}.json`);
  writeFileSync(file, JSON.stringify(scenario));
  const flags = Object.entries({ ...ROUGH, seed }).map(([name, value]) => `--${name} ${value}`);
  console.log(`${fault}: fairway replay ${file} ${flags.join(" ")}`);
  process.exitCode = 1;
}

const outcomes = { arrived: 0, "no way": 0, collided: 0, "stranded with a way": 0 };
const sums = { time: 0, waited: 0, nearMisses: 0, touchedAtRest: 0 };
const plans: Record<string, number> = {};
let leastGap = Infinity;
const before = process.cpuUsage();
for (let seed = Number(values.seed); seed < Number(values.seed) + Number(values.count); seed++) {
  const { scenario, hasWay } = busyFloor(seed);
  const report = replay(scenario, { ...ROUGH, seed });
  if (report.status === "failed") throw new Error(`Seed ${seed}: ${report.error.message}`);
  const stranded = () => (hasWay() ? "stranded with a way" : "no way");
  const outcome = report.status === "collided" ? "collided" : report.arrived ? "arrived" : stranded();
  outcomes[outcome]++;
  if (outcome !== "arrived" && outcome !== "no way") keep(seed, outcome, scenario);
  for (const key of Object.keys(sums) as (keyof typeof sums)[]) sums[key] += report[key];
  for (const plan of report.plans.slice(1)) {
    const kind = plan.status === "ok" ? String(plan.remedy) : plan.error.code;
    plans[kind] = (plans[kind] ?? 0) + 1;
  }
  leastGap = Math.min(leastGap, report.leastGap ?? Infinity);
}
const { user, system } = process.cpuUsage(before);
console.log("Outcomes:", outcomes);
console.log("Replans:", plans);
console.log(`Least gap while moving ${leastGap.toFixed(3)} m, ${sums.nearMisses} near misses.`);
console.log(`Robots waited for ${sums.waited.toFixed(0)} s, and were walked into at rest ${sums.touchedAtRest} times.`);
console.log(`${sums.time.toFixed(0)} s of driving took ${((user + system) / 1e6).toFixed(1)} s of CPU.`);
