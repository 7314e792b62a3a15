// The size of the dashboard's scripts, and the script time of a frame while a map is panned and while a fleet drives.
// npm run bench:dashboard -- MAP [X,Y]...

import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { launchBrowser, nextFrame, serveProgram } from "../test/support/browser.ts";
import { median } from "./support/figures.ts";
import { fleetOn } from "./support/fleet-site.ts";
import { scenarioFile } from "./support/program.ts";

const FRAMES = 120;
const FLEET = { robots: 50, warmUpPoses: 5000, seconds: 20 };
const ASSETS = "dist/sim/assets";

function gzippedKilobytes(names: readonly string[]): string {
  const bytes = names.reduce((sum, name) => sum + gzipSync(readFileSync(`${ASSETS}/${name}`)).length, 0);
  return `${(bytes / 1000).toFixed(0)} kB`;
}

/** A function that gives the main thread's CPU time so far, in seconds: in script, and in all. */
async function cpuClockOf(page: Page): Promise<() => Promise<number[]>> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  return async () => {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return ["ScriptDuration", "TaskDuration"].map(
      (wanted) => metrics.find(({ name }) => name === wanted)?.value ?? NaN,
    );
  };
}

/** Drags the map round a circle, one move a frame. */
async function pan(page: Page): Promise<string> {
  const spent = await cpuClockOf(page);
  await page.mouse.move(600, 400);
  await page.mouse.down({ button: "middle" });
  const before = await spent();
  for (let frame = 0; frame < FRAMES; frame++) {
    await page.mouse.move(500 + 100 * Math.cos(frame / 8), 400 + 100 * Math.sin(frame / 8));
    await nextFrame(page);
  }
  const [script, all] = (await spent()).map((seconds, i) => (((seconds - before[i]) * 1000) / FRAMES).toFixed(2));
  await page.mouse.up({ button: "middle" });
  return `${script} ms of script a frame (${all} ms on the main thread, with software painting)`;
}

/** Counts poses and painted frames, and times each heartbeat from the server's clock to the frame that follows it. */
const PROBE = `
  window.probe = { poses: 0, frames: 0, lags: [] };
  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", ({ data }) => {
        if (data.includes('"type":"pose"')) probe.poses++;
        if (!data.startsWith('{"type":"heartbeat"')) return;
        const { sentAt } = JSON.parse(data);
        requestAnimationFrame(() => setTimeout(() => probe.lags.push(Date.now() / 1000 - sentAt)));
      });
    }
  };
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (...given) {
    if (this.ariaLabel === "Map") probe.frames++;
    return getContext.apply(this, given);
  };`;

/** All of the page's script counts: reading the socket, the fleet's list, and drawing. */
async function watchFleet(page: Page): Promise<string[]> {
  const spent = await cpuClockOf(page);
  await page.evaluate("Object.assign(probe, { poses: 0, frames: 0, lags: [] })");
  const [before, began] = [await spent(), performance.now()];
  await page.waitForTimeout(FLEET.seconds * 1000);
  const { poses, frames, lags } = await page.evaluate<{ poses: number; frames: number; lags: number[] }>("probe");
  const [script, all] = (await spent()).map((seconds, i) => (seconds - before[i]) * 1000);
  const seconds = (performance.now() - began) / 1000;
  return [
    `${(poses / seconds).toFixed(0)} poses and ${(frames / seconds).toFixed(0)} frames a second`,
    `${(script / frames).toFixed(2)} ms of script a frame (target: 4; ${(all / frames).toFixed(2)} ms on the main thread)`,
    `behind the server by ${median(lags).toFixed(3)} s at the median and ${Math.max(...lags).toFixed(3)} s at most (target: 0.2)`,
  ];
}

async function withPage(args: readonly string[], use: (page: Page) => Promise<void>): Promise<void> {
  const server = await serveProgram(args);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(120_000);
    await page.addInitScript(PROBE);
    await page.goto(server.url);
    await use(page);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
}

const scripts = readdirSync(ASSETS).filter((name) => name.endsWith(".js"));
const atStart = scripts.filter((name) => readFileSync("dist/sim/index.html", "utf8").includes(name));
console.log(
  `Scripts, gzipped: ${gzippedKilobytes(atStart)} at the start (target: 120 kB), ${gzippedKilobytes(scripts)} with all that is loaded on use`,
);

const [map, ...places] = process.argv.slice(2);
if (map) {
  const waypoints = places.map((place) => place.split(",").map(Number));
  await withPage([scenarioFile({ map: resolve(map), robot: { radius: 0.22 }, waypoints })], async (page) => {
    await page.getByText(places.length > 1 ? "Proven clear" : /No waypoints|At the goal/).waitFor();
    console.log(`Panning the whole map: ${await pan(page)}`);
    await page.mouse.wheel(0, -1000);
    console.log(`Panning zoomed in: ${await pan(page)}`);
  });
  await withPage([await fleetOn(resolve(map), FLEET.robots), "--simulate"], async (page) => {
    while ((await page.evaluate<number>("probe.poses")) < FLEET.warmUpPoses) await page.waitForTimeout(500);
    console.log([`${FLEET.robots} robots at 20 Hz:`, ...(await watchFleet(page))].join("\n  "));
  });
} else console.log("Name a map file, and perhaps waypoints as X,Y, to time panning and a fleet too.");
