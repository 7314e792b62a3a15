// `fairway plan` on a small scenario, against Node doing nothing.
import { execFileSync } from "node:child_process";
import { againstTarget, median, printTable, timed } from "./support/figures.ts";
import { PROGRAM, scenarioFile } from "./support/program.ts";

const RUNS = 21;

const file = scenarioFile({
  robot: { radius: 0.3 },
  obstacles: [{ id: "post", circle: { center: [5, 0], radius: 1 } }],
  waypoints: [
    [0, 0],
    [10, 0],
    [10, 5],
  ],
});

const launch = (...args: string[]) => timed(() => execFileSync(process.execPath, args)).ms;
const runs = Array.from({ length: RUNS }, () => ({ bare: launch("-e", ""), plan: launch(PROGRAM, "plan", file) }));
const bare = median(runs.map((run) => run.bare));
const plan = median(runs.map((run) => run.plan));

printTable([{ "Bare node (ms)": bare, "fairway plan (ms)": plan }]);
printTable([againstTarget("fairway plan ÷ bare node", plan / bare, 3)]);
