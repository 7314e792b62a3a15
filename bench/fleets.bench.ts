// Seeded random fleets in traffic: npm run bench -- fleets [--count N] [--seed N] [--seconds N].
import { parseArgs } from "node:util";
import { driveFleet, randomFleet } from "../test/support/fleet.ts";
import { printTable } from "./support/figures.ts";

const number = (fallback: number) => ({ type: "string", default: String(fallback) }) as const;
const { values } = parseArgs({ options: { count: number(1000), seed: number(1), seconds: number(120) } });
const [count, first, seconds] = [values.count, values.seed, values.seconds].map(Number);
if (!(count >= 1 && Number.isInteger(first) && seconds > 0)) throw new Error("The flags take numbers above 0.");

const ROUGH = { lag: 0.2, noise: 0.005, stalls: 0.02 };
/** In seconds. A fleet that has stood for this long has outlasted every robot's patience and stall, and is ended. */
const STILL = 35;
const MOST_SEEDS_LISTED = 5;

/** What is at the end of the chain of robots that this one waits for. */
function reasonOf(id: string, run, seen: string[] = []): string {
  const { adopted, release } = run.planner.state.robots.find((robot) => robot.id === id);
  const [driver, isOther] = [run.robots[id], seen.length > 0];
  if (driver.silentFrom <= run.time) return isOther ? "Waits for a lost robot" : "Was lost itself";
  if (adopted?.outcome.error) return `${isOther ? "Waits for one that has" : "Has"} \`${adopted.outcome.error.code}\``;
  if (driver.goals.length === 0 && !release?.waitingFor.length) return "Waits for an idle robot";
  if (seen.includes(id)) return "Waits in a ring, with no `deadlock`";
  const holder = release?.waitingFor.find((other) => other in run.robots);
  return holder ? reasonOf(holder, run, [...seen, id]) : "Still under way, or behind one that is";
}

const seedsBy = new Map<string, number[]>();
const note = (outcome: string, seed: number) => seedsBy.set(outcome, [...(seedsBy.get(outcome) ?? []), seed]);
const faults = { "claims too near": 0, "other faults": 0 };
const before = process.cpuUsage();
for (let seed = first; seed < first + count; seed++) {
  try {
    const run = driveFleet(randomFleet(seed), { ...ROUGH, seconds, seed, still: STILL });
    for (const { id, goals } of Object.values(run.robots)) note(goals.length > 0 ? reasonOf(id, run) : "Done", seed);
  } catch (error) {
    faults[error.message.includes("the claims of") ? "claims too near" : "other faults"]++;
    console.log(`Seed ${seed}: ${error.message}`);
    process.exitCode = 1;
  }
}

const { user, system } = process.cpuUsage(before);
const missions = [...seedsBy.values()].reduce((sum, seeds) => sum + seeds.length, 0);
const cpu = ((user + system) / 1e6).toFixed(0);
console.log(`${count} fleets in ${cpu} s of CPU. Those that ended early: ${JSON.stringify(faults)}.\n`);
const rows = [...seedsBy].toSorted(([, a], [, b]) => b.length - a.length);
if (missions > 0) {
  printTable(
    rows.map(([outcome, seeds]) => ({
      Mission: outcome,
      Count: String(seeds.length),
      "Share (%)": (100 * seeds.length) / missions,
      "First seeds": outcome === "Done" ? "" : [...new Set(seeds)].slice(0, MOST_SEEDS_LISTED).join(", "),
    })),
  );
}
