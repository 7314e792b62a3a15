// The slowest plan of a first pass over a suite, soon after launch, and how long a message waits behind the work ahead.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { chosenSuites, type Suite } from "./peers/suites.ts";
import { againstTarget, median, printTable } from "./support/figures.ts";
import { openStream, PROGRAM } from "./support/program.ts";

const TARGET_MS = 15;

/** Just over the quiet that the program waits for, so that each message finds it at work. */
const PROBE = { everyMs: 25, count: 80 };

const text = { type: "string" } as const;
const { values } = parseArgs({ options: { suites: text, only: text, beside: text, wait: { ...text, default: "1" } } });

async function firstPass(suite: Suite, program: string): Promise<number[]> {
  const stream = openStream(suite.file, program);
  await sleep(1000 * Number(values.wait));
  const times: number[] = [];
  for (const { waypoints, shortest } of suite.queries) {
    const { plan, ms } = await stream.ask({ type: "waypoints.set", waypoints });
    if ((plan.status === "ok") !== (shortest !== null)) throw new Error(`A wrong answer for ${waypoints}.`);
    times.push(ms);
  }
  stream.close();
  return times;
}

async function longestWait(suite: Suite, program: string): Promise<number> {
  const stream = openStream(suite.file, program);
  const probe = () => stream.ask({ type: "waypoints.set", waypoints: [] });
  await probe();
  let longest = 0;
  for (let i = 0; i < PROBE.count; i++) {
    await sleep(PROBE.everyMs);
    longest = Math.max(longest, (await probe()).ms);
  }
  stream.close();
  return longest;
}

const rows = [];
let slowest = 0;
for (const suite of await chosenSuites(values)) {
  for (const program of values.beside ? [PROGRAM, values.beside] : [PROGRAM]) {
    const times = await firstPass(suite, program);
    if (program === PROGRAM) slowest = Math.max(slowest, ...times);
    rows.push({
      Floor: suite.name,
      Build: program === PROGRAM ? "this" : "other",
      "p50 (ms)": median(times),
      "Slowest (ms)": Math.max(...times),
      "Longest wait (ms)": await longestWait(suite, program),
    });
  }
}
printTable(rows);
printTable([againstTarget(`The slowest plan, ${values.wait} s after launch (ms)`, slowest, TARGET_MS)]);
