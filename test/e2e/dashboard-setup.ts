import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { connect } from "../../src/client/client.ts";
import { launchBrowser, serveProgram } from "../support/browser.ts";

const PATIENCE_MS = 60_000;

/** The browser's own words for a connection that it could not make. No page can silence them. */
const NO_CONNECTION = /^(WebSocket connection to .* failed|Failed to load resource: (net::ERR_|.* status of 503))/;

let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser();
});

afterAll(() => browser?.close());

/** A page whose test fails on any console error, and on any request to another host. */
export async function openPage(
  url: string,
  {
    outage = false,
    prepare,
    ...options
  }: BrowserContextOptions & { outage?: boolean; prepare?(page: Page): unknown } = {},
) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => {
    if (message.type() === "error" && !(outage && NO_CONNECTION.test(message.text()))) faults.push(message.text());
  });
  page.on("request", (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);
  return page;
}

/** Serves a scenario, with a client of its own that tells what the server holds. */
export async function serveScenario(scenario: object, ...flags: string[]) {
  const folder = await mkdtemp(join(tmpdir(), "fairway-"));
  const file = join(folder, "scenario.json");
  await writeFile(file, JSON.stringify(scenario));
  const server = await serveProgram([file, ...flags]);
  const client = connect(server.url, { explain: true });
  onTestFinished(async () => {
    client.close();
    await server.stop();
    await rm(folder, { recursive: true });
  });
  await expect.poll(() => client.state?.robots.get("default")?.plan).toBeDefined();
  return {
    server,
    client,
    folder,
    file,
    held: () => client.state.scenario,
    plan: () => client.state.robots.get("default").plan,
  };
}

export const near = (value: number) => expect.closeTo(value, 1);

export const labelled = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export const expectText = (page: Page, label: string) => expect.poll(() => labelled(page, label).innerText());

/** Waits for the plots too: a plan's trajectory and workings come a moment after the plan that greets the page. */
export async function openProven(url: string, options?: Parameters<typeof openPage>[1]) {
  const page = await openPage(url, options);
  await expectText(page, "Plan").toBe("Proven clear");
  if (options?.hasTouch) await page.getByRole("tab", { name: "Plots" }).tap();
  await page.locator(".u-over").first().waitFor();
  if (options?.hasTouch) await page.getByRole("tab", { name: "Plots" }).tap();
  return page;
}

/** The colour that the map shows at a place in the window. */
export const colourAt = (page: Page, [x, y]: [number, number]) =>
  labelled(page, "Map").evaluate(
    (canvas: HTMLCanvasElement, [x, y]) => {
      const { left, top } = canvas.getBoundingClientRect();
      const [red, green, blue] = canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data;
      return `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0")}`;
    },
    [x, y],
  );

export async function drop(page: Page, files: Record<string, string>) {
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}
