// The size of the dashboard's scripts, and the script time of a frame while a map is panned.
// npm run bench:dashboard -- MAP [X,Y]...
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { launchBrowser, nextFrame, serveProgram } from "../test/support/browser.ts";
import { scenarioFile } from "./support/program.ts";

const FRAMES = 120;
const ASSETS = "dist/sim/assets";

function gzippedKilobytes(names: readonly string[]): string {
  const bytes = names.reduce((sum, name) => sum + gzipSync(readFileSync(`${ASSETS}/${name}`)).length, 0);
  return `${(bytes / 1000).toFixed(0)} kB`;
}

/** Drags the map round a circle, one move a frame, and reads the main thread's CPU time from the browser. */
async function pan(page: Page): Promise<string> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const spent = async () => {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return ["ScriptDuration", "TaskDuration"].map(
      (wanted) => metrics.find(({ name }) => name === wanted)?.value ?? NaN,
    );
  };
  await page.mouse.move(600, 400);
  await page.mouse.down({ button: "middle" });
  const before = await spent();
  for (let frame = 0; frame < FRAMES; frame++) {
    await page.mouse.move(500 + 100 * Math.cos(frame / 8), 400 + 100 * Math.sin(frame / 8));
    await nextFrame(page);
  }
  const [script, all] = (await spent()).map((seconds, i) => (((seconds - before[i]) * 1000) / FRAMES).toFixed(2));
  await page.mouse.up({ button: "middle" });
  await devtools.detach();
  return `${script} ms of script a frame (${all} ms on the main thread, with software painting)`;
}

const scripts = readdirSync(ASSETS).filter((name) => name.endsWith(".js"));
const atStart = scripts.filter((name) => readFileSync("dist/sim/index.html", "utf8").includes(name));
console.log(
  `Scripts, gzipped: ${gzippedKilobytes(atStart)} at the start, ${gzippedKilobytes(scripts)} with every reader and writer`,
);

const [map, ...places] = process.argv.slice(2);
if (map) {
  const waypoints = places.map((place) => place.split(",").map(Number));
  const server = await serveProgram([scenarioFile({ map: resolve(map), robot: { radius: 0.22 }, waypoints })]);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url);
    await page.getByText(places.length > 1 ? "Proven clear" : /No waypoints|At the goal/).waitFor();
    console.log(`Panning the whole map: ${await pan(page)}`);
    await page.mouse.wheel(0, -1000);
    console.log(`Panning zoomed in: ${await pan(page)}`);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
} else console.log("Name a map file, and perhaps waypoints as X,Y, to time the panning too.");
