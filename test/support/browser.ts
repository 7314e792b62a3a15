// Real Chromium on the built program: for the end-to-end tests, the README's picture and the dashboard's benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import type { Point } from "../../src/geometry/point.ts";

export const PROGRAM = fileURLToPath(new URL("../../dist/bin/fairway.js", import.meta.url));

const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The program that the variable names, or else the first of these on the PATH. */
export function programAmong(names: readonly string[], variable: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found =
    process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on the PATH. Install it, or name it in ${variable}.`);
  return found;
}

export const launchBrowser = async (): Promise<Browser> =>
  chromium.launch({
    executablePath: programAmong(BROWSERS, "FAIRWAY_CHROMIUM"),
    args: ["--disable-gpu", "--disable-quic"],
  });

export interface Served {
  readonly url: string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs `fairway serve` on loopback, on a free port unless the arguments name one. */
export async function serveProgram(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Served> {
  const child = spawn(process.execPath, [PROGRAM, "serve", "--port", "0", ...args], {
    env: { ...process.env, ...env },
  });
  const exited = once(child, "exit");
  let output = "";
  child.stderr.on("data", (text) => (output += text));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const found = /http:\/\/\S+/.exec(String(text));
      if (found) resolve(found[0]);
    });
    void exited.then(() => reject(new Error(`fairway serve ended early: ${output}`)));
  });
  const stop = async (signal?: NodeJS.Signals) => {
    child.kill(signal);
    await exited;
  };
  return { url, stop };
}

export const nextFrame = (page: Page): Promise<unknown> =>
  page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");

/** Points at places in the world. It learns where they are from the page's own readout, so make a new one when the view moves. */
export async function mapOf(page: Page) {
  const box = await page.getByLabel("Map", { exact: true }).boundingBox();
  if (!box) throw new Error("The map is not on show.");
  const probe = async (across: number) => {
    const pixel = [Math.round(box.x + box.width * across), Math.round(box.y + box.height / 2)];
    await page.mouse.move(pixel[0], pixel[1]);
    await nextFrame(page);
    const [, x, , y] = (await page.getByLabel("Pointer").innerText()).split(/\s+/).map(Number);
    return { pixel, x, y };
  };
  const [left, right] = [await probe(0.2), await probe(0.9)];
  const scale = (right.pixel[0] - left.pixel[0]) / (right.x - left.x);
  const pixel = ([x, y]: Point): [number, number] => [
    left.pixel[0] + (x - left.x) * scale,
    left.pixel[1] - (y - left.y) * scale,
  ];
  const hover = (at: Point) => page.mouse.move(...pixel(at), { steps: 4 });
  const hold = async (from: Point, to: Point) => {
    await hover(from);
    await page.mouse.down();
    await hover(to);
  };
  const drag = (from: Point, to: Point) => hold(from, to).then(() => page.mouse.up());
  return { scale, pixel, hover, hold, drag, click: (at: Point) => page.mouse.click(...pixel(at)) };
}
