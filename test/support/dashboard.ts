import { onTestFinished } from "vitest";
import { Gestures } from "../../sim/gestures/gestures.ts";
import { toPixel } from "../../sim/model/camera.ts";
import { Dashboard } from "../../sim/state/dashboard.ts";
import { Client } from "../../src/client/client.ts";
import type { LineListener } from "../../src/client/line.ts";
import { apply } from "../../src/model/apply.ts";
import { parseMessage, parseScenario } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import { planScenario } from "../../src/stream/plan-once.ts";
import { YARD } from "./yard.ts";

/** Lets every answer that is on its way arrive. */
export async function settle() {
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
}

/** A server with the real parser and planner, and no socket or thread. It plans only when told to. */
function fakeServer(input, maySteer) {
  let line: LineListener;
  const server = {
    scenario: parseScenario(input),
    revision: 0,
    received: [],
    say: (message) => line.receive(JSON.stringify(message)),
    hangUp: () => line.closed("The connection was lost."),
    greet() {
      const { scenario, revision } = server;
      const simulation = { running: false, time: 0 };
      server.say({
        type: "snapshot",
        protocol: 1,
        revision,
        scenario,
        robots: [{ robotId: "default" }],
        simulation,
        maySteer,
      });
    },
    plan() {
      const { revision } = server;
      server.say({
        type: "plan",
        robotId: "default",
        revision,
        plan: planScenario(server.scenario, { dt: 0.1, explain: true }),
      });
      server.say({ type: "planned", revision, planningTime: 0 });
    },
    /** Without a `ref` the message is another client's. */
    accept({ ref, ...sent }, simulated?) {
      if (sent.type === "subscribe") return server.say({ type: "subscribed", ref });
      const message = parseMessage(sent, server.scenario);
      const result = isFailure(message) ? message : apply(server.scenario, message);
      if (isFailure(result)) return server.say({ type: "error", ref, error: result.error });
      server.scenario = result;
      server.say({ type: "change", ref, revision: ++server.revision, message, simulated });
    },
    dial(listener) {
      line = listener;
      const send = (text) => {
        server.received.push(JSON.parse(text));
        void Promise.resolve().then(() => server.accept(JSON.parse(text)));
      };
      return { send, close() {} };
    },
  };
  return server;
}

export function memoryStorage(stored = new Map()) {
  return () => ({ getItem: (key) => stored.get(key) ?? null, setItem: (key, value) => stored.set(key, value) });
}

export async function openDashboard(input = YARD, { maySteer = true } = {}) {
  const server = fakeServer(input, maySteer);
  const client = new Client(server.dial);
  onTestFinished(() => client.close());
  const dashboard = new Dashboard(client, memoryStorage());
  const gestures = new Gestures(dashboard);
  server.greet();
  server.plan();
  await settle();
  const at = (place, more = {}) => ({ id: 1, pixel: toPixel(dashboard.view.camera.value, place), ...more });
  const hand = {
    at,
    /** Presses at the first place and moves through the rest. */
    hold(...places) {
      const [first, ...rest] = places.map((place) => at(place));
      gestures.press(first);
      for (const pointer of rest) gestures.move(pointer);
      return settle();
    },
    drag(...places) {
      void hand.hold(...places);
      gestures.release(at(places.at(-1)));
      return settle();
    },
    click: (place) => hand.drag(place),
  };
  return { server, dashboard, gestures, hand, ...dashboard };
}
