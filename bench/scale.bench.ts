// What a larger floor costs. Each case runs in a process of its own, so that its memory is its own.

import { execFileSync } from "node:child_process";
import { advance, type Point } from "../src/geometry/point.ts";
import { unlimited } from "../src/model/budget.ts";
import type { Grid } from "../src/model/scenario.ts";
import { nearestFree } from "../src/world/nearest-free.ts";
import { World } from "../src/world/world.ts";
import { againstTarget, mean, printTable, timed } from "./support/figures.ts";
import { speckle, yard } from "./support/floors.ts";
import { mustPlan, requestsIn } from "./support/request.ts";

const CASES = {
  "Yard of 1 ha": { floor: () => yard(100), radius: 0.3, missions: 8 },
  "Yard of 10 ha": { floor: () => yard(316), radius: 0.3, missions: 8 },
  "4,000 × 4,000 cells, 1% speckle": { floor: () => speckle(200, 0.05, 0.01), radius: 0.1, missions: 1 },
};

type Name = keyof typeof CASES;

const MEGABYTE = 2 ** 20;

/** Builds the index and plans from cold, from the floor's edge through its middle to the opposite edge. */
function cross(map: Grid, radius: number, heading: number) {
  const world = new World({ map });
  const half = (map.width * map.resolution) / 2;
  const length = (0.94 * half) / Math.max(Math.abs(Math.cos(heading)), Math.abs(Math.sin(heading)));
  const ends = [-length, length].map(
    (way) => nearestFree(world, advance([half, half], heading, way), 2 * radius, Infinity, unlimited) as Point,
  );
  const request = requestsIn(world, { radius })(ends);
  return { request, plan: mustPlan(request).plan };
}

function memoryHeld(): number {
  // Array buffers are freed a collection late.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MEGABYTE;
}

function measure({ floor, radius, missions }: (typeof CASES)[Name]) {
  // Small floors go first, so that compiling the code is not counted.
  for (let run = 0; run < 30; run++) cross(yard(50), 0.3, run);
  const map = floor();
  const before = memoryHeld();
  const runs = Array.from({ length: missions }, (_, i) =>
    timed(() => cross(map, radius, Math.PI * (0.25 + i / missions))),
  );
  const held = (memoryHeld() - before) / missions;
  return {
    segments: runs[0].result.request.world.segmentCount,
    length: mean(runs.map(({ result }) => result.plan.length)),
    ms: mean(runs.map(({ ms }) => ms)),
    held,
    peak: process.resourceUsage().maxRSS / 1024,
  };
}

function measureApart(name: Name): ReturnType<typeof measure> {
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", process.argv[1], name], { encoding: "utf8" }));
}

function report(): void {
  const names = Object.keys(CASES) as Name[];
  const results = names.map(measureApart);
  printTable(
    results.map(({ segments, length, ms, held, peak }, i) => ({
      Floor: names[i],
      Segments: segments,
      "Path (m)": length,
      "Index and first plan (ms)": ms,
      "Memory held (MB)": held,
      "Peak memory (MB)": peak,
    })),
  );
  const [small, large, speckled] = results;
  printTable([
    againstTarget("Ten times the floor: time", large.ms / small.ms, 12),
    againstTarget("Ten times the floor: memory held", large.held / small.held, 12),
    againstTarget("The speckled map: peak memory (MB)", speckled.peak, 1024),
  ]);
}

if (process.argv[2]) console.log(JSON.stringify(measure(CASES[process.argv[2] as Name])));
else report();
