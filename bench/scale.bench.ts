// What a larger floor and a longer errand cost. Each case runs in a process of its own, so that its memory is its own.
import { execFileSync } from "node:child_process";
import type { Point } from "../src/geometry/point.ts";
import type { Grid } from "../src/scenario/scenario.ts";
import { nearestFree } from "../src/world/nearest-free.ts";
import { World } from "../src/world/world.ts";
import { againstTarget, printTable, timed } from "./support/figures.ts";
import { speckle, yard } from "./support/floors.ts";
import { mustPlan, requestsIn } from "./support/request.ts";

interface Case {
  readonly floor: () => Grid;
  readonly radius: number;
  /** How many waypoints lie along the way from one corner of the floor to the opposite one. */
  readonly waypoints: number;
}

const CASES = {
  "Yard of 1 ha": { floor: () => yard(100), radius: 0.3, waypoints: 2 },
  "Yard of 10 ha": { floor: () => yard(316), radius: 0.3, waypoints: 2 },
  "4,000 × 4,000 cells, 1% speckle": { floor: () => speckle(200, 0.05, 0.01), radius: 0.1, waypoints: 2 },
} satisfies Record<string, Case>;

type Name = keyof typeof CASES;

/** Builds the index and plans from cold. A small floor goes first, so that compiling the code is not counted. */
function measure({ floor, radius, waypoints }: Case) {
  const plan = (map: Grid) => {
    const world = new World({ map });
    const side = map.width * map.resolution;
    const along = (i: number) => side * (0.03 + (0.94 * i) / (waypoints - 1));
    const points = Array.from(
      { length: waypoints },
      (_, i) => nearestFree(world, [along(i), along(i)], 2 * radius) as Point,
    );
    return { segments: world.segmentCount, length: mustPlan(requestsIn(world, { radius })(points)).plan.length };
  };
  for (let run = 0; run < 10; run++) plan(yard(40));
  const map = floor();
  const before = process.memoryUsage();
  const { result, ms } = timed(() => plan(map));
  const peak = process.resourceUsage().maxRSS / 1024;
  return { ...result, ms, peak, added: peak - before.rss / 2 ** 20 };
}

function measureApart(name: Name): ReturnType<typeof measure> {
  return JSON.parse(execFileSync(process.execPath, [process.argv[1], name], { encoding: "utf8" }));
}

function report(): void {
  const names = Object.keys(CASES) as Name[];
  const results = names.map(measureApart);
  printTable(
    results.map(({ segments, length, ms, peak }, i) => ({
      Floor: names[i],
      Segments: segments,
      "Path (m)": length,
      "Index and first plan (ms)": ms,
      "Peak memory (MB)": peak,
    })),
  );
  const [small, large, speckled] = results;
  printTable([
    againstTarget("Ten times the floor: time", large.ms / small.ms, 12),
    againstTarget("Ten times the floor: memory added", large.added / small.added, 12),
    againstTarget("The speckled map: peak memory (MB)", speckled.peak, 1024),
  ]);
}

if (process.argv[2]) console.log(JSON.stringify(measure(CASES[process.argv[2] as Name])));
else report();
