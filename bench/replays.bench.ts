// Seeded replays with obstacles that appear just beyond braking distance: npm run bench -- replays [--count N] [--seed N].
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROUGH, replayWithSuddenObstacles } from "../test/support/sudden-obstacles.ts";

const { values } = parseArgs({
  options: {
    count: { type: "string", default: "40" },
    seed: { type: "string", default: "1" },
    settings: { type: "string", default: "{}" },
    imperfections: { type: "string", default: "{}" },
  },
});
const imperfections = { ...ROUGH, ...JSON.parse(values.imperfections) };

let folder: string | undefined;

function keep(seed: number, fault: string, scenario: unknown): void {
  folder ??= mkdtempSync(join(tmpdir(), "fairway-replays-"));
  const file = join(folder, `${seed}.json`);
  writeFileSync(file, JSON.stringify(scenario));
  const flags = Object.entries({ ...imperfections, seed }).map(([name, value]) => `--${name} ${value}`);
  console.log(`${fault}: fairway replay ${file} ${flags.join(" ")}`);
  process.exitCode = 1;
}

const outcomes = { arrived: 0, "no way left": 0, collided: 0, "stranded with a way left": 0 };
const replans: Record<string, number> = {};
let [leastGap, trackingError, driven] = [Infinity, 0, 0];
const before = process.cpuUsage();
for (let i = 0; i < Number(values.count); i++) {
  const seed = Number(values.seed) + i;
  const { report, scenario, wayRemains } = replayWithSuddenObstacles(seed, JSON.parse(values.settings), imperfections);
  if (report.status === "failed") throw new Error(`Seed ${seed}: ${report.error.message}`);
  const stranded = () => (wayRemains() ? "stranded with a way left" : "no way left");
  const outcome = report.status === "collided" ? "collided" : report.arrived ? "arrived" : stranded();
  outcomes[outcome]++;
  if (outcome !== "arrived" && outcome !== "no way left") keep(seed, outcome, scenario);
  for (const plan of report.plans.slice(1)) {
    const kind = plan.status === "ok" ? String(plan.remedy) : plan.error.code;
    replans[kind] = (replans[kind] ?? 0) + 1;
  }
  leastGap = Math.min(leastGap, report.leastGap ?? Infinity);
  trackingError = Math.max(trackingError, report.trackingError ?? 0);
  driven += report.time;
}
const { user, system } = process.cpuUsage(before);
console.log("Outcomes:", outcomes);
console.log("Replans:", replans);
console.log(`Least gap ${leastGap.toFixed(3)} m, worst tracking error ${trackingError.toFixed(3)} m.`);
console.log(`${driven.toFixed(0)} s of driving took ${((user + system) / 1e6).toFixed(1)} s of CPU.`);
