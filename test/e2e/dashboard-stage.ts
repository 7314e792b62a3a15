// One server for a file's tests, with robots and a network that the test controls.
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { connect } from "../../src/client/client.ts";
import { type Served, serveProgram } from "../support/browser.ts";
import { labelled, openPage } from "./dashboard-setup.ts";

/** Eleven seconds: one to reach 1 m/s, and one to stop. */
export const CORRIDOR = {
  robot: { radius: 0.5 },
  boundary: [
    [-1, -2],
    [11, -2],
    [11, 2],
    [-1, 2],
  ],
  waypoints: [
    [0, 0],
    [10, 0],
  ],
};

export const fence = (x: number) => ({
  type: "obstacle.set",
  obstacle: {
    id: "fence",
    polyline: [
      [x, -50],
      [x, 50],
    ],
  },
});

export const marks = (page: Page, kind: string) => page.locator(`.mark.${kind}`);

/** Stands between the page and its server, and can keep the server's messages back. It is slow. */
async function relayOf(page: Page) {
  let [delay, trigger, held] = [0, undefined, undefined];
  let passed = Promise.resolve();
  let pass = (_: string) => {};
  await page.routeWebSocket(/\/ws/, (socket) => {
    pass = (text) => {
      const due = Date.now() + delay;
      passed = passed.then(async () => {
        if (due > Date.now()) await new Promise((done) => setTimeout(done, due - Date.now()));
        socket.send(text);
      });
    };
    socket.connectToServer().onMessage((text: string) => {
      if (held && !text.includes('"heartbeat"')) held.push(text);
      else pass(text);
      if (trigger?.test(text)) [trigger, held] = [undefined, []];
    });
  });
  return {
    delay: (ms: number) => (delay = ms),
    holdAfter: (pattern: RegExp) => (trigger = pattern),
    release() {
      for (const text of held) pass(text);
      held = undefined;
    },
  };
}

/** Gives the function that puts a scenario on the server, and opens a page and a client on it. */
export function sharedServer() {
  let server: Served;
  beforeAll(async () => {
    server = await serveProgram([]);
  });
  afterAll(() => server?.stop());
  return async (scenario: object, { relayed = false, ...options } = {}) => {
    const client = connect(server.url);
    onTestFinished(() => client.close());
    await client.ready();
    await client.send({ type: "simulate", running: false });
    expect(await client.send({ type: "scenario.set", scenario })).toMatchObject({ type: "change" });
    let socket: Awaited<ReturnType<typeof relayOf>>;
    // A stalled machine makes a client drop its server, and find it again.
    const prepare = async (page: Page) => (socket = relayed && (await relayOf(page)));
    const page = await openPage(server.url, { outage: true, prepare, ...options });
    await expect.poll(() => labelled(page, "Plan").innerText()).not.toMatch(/Planning|No waypoints|Out of date/);
    return { page, client, socket };
  };
}

/** Sends a robot's pose ten times a second, until it is stopped or the test ends. */
export function controller(client, first: object) {
  let pose = { type: "pose", heading: 0, speed: 0, ...first };
  const timer = setInterval(() => client.send(pose), 100);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return { stop, report: (news: object) => (pose = { ...pose, ...news }) };
}
