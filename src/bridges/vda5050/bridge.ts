import { randomBytes } from "node:crypto";
import { createSecureContext } from "node:tls";
import type { Client } from "../../client/client.ts";
import { codeOf } from "../../files/errors.ts";
import { invalidInput } from "../../model/limits.ts";
import type { Failure } from "../../model/plan.ts";
import { type Bridge, Problems, publicAddress } from "../bridge.ts";
import type { Credentials } from "./credentials.ts";
import { Fleet, type FleetOptions } from "./fleet.ts";

export interface VdaOptions extends FleetOptions {
  readonly broker: URL;
  readonly credentials: Credentials;
}

const RECONNECT_MS = 1000;
const KEEPALIVE_SECONDS = 10;
const CLOSE_WAIT_MS = 1000;

/** Acts as the master control of the vehicles, through an MQTT broker. */
export async function startVda5050(client: Client, options: VdaOptions): Promise<Bridge | Failure> {
  const { broker, credentials, log } = options;
  const library = await import("mqtt").catch((error) =>
    codeOf(error)?.endsWith("MODULE_NOT_FOUND") ? undefined : Promise.reject(error),
  );
  if (!library) return invalidInput("This bridge needs the package mqtt. Install it beside Fairway: npm install mqtt");
  try {
    createSecureContext(credentials);
  } catch (error) {
    return invalidInput(
      `The TLS certificate and key cannot be used (${codeOf(error)}). They should be a matching pair in PEM.`,
    );
  }
  const mqtt = library.default.connect(broker.href, {
    ...credentials,
    clientId: `fairway-${randomBytes(6).toString("hex")}`,
    keepalive: KEEPALIVE_SECONDS,
    reconnectPeriod: RECONNECT_MS,
    reconnectOnConnackError: true,
    // An order that waited out an outage would be out of date.
    queueQoSZero: false,
    resubscribe: false,
  });
  const fleet = new Fleet(client, mqtt, options);
  const problems = new Problems(log, client, "VDA 5050");
  problems.state = "connecting";
  const address = publicAddress(broker);
  let reason = "the connection was closed";
  mqtt.on("connect", () => {
    log(`Connected to the broker at ${address}.`);
    problems.state = "connected";
    problems.set("link", undefined);
    reason = "the connection was closed";
    mqtt.subscribe(fleet.topics, { qos: 1 }, (error) => {
      problems.set("topics", error ? `The broker did not grant the vehicles' topics: ${error.message}` : undefined);
    });
  });
  mqtt.on("message", (topic, payload, { retain }) => fleet.receive(topic, payload, retain));
  mqtt.on("error", (error) => {
    reason = error.message || (codeOf(error) ?? reason);
  });
  mqtt.on("close", () => {
    fleet.disconnect();
    problems.state = "disconnected";
    if (!mqtt.disconnecting)
      problems.set("link", `No connection to the broker at ${address} (${reason}). Trying again.`);
  });
  return {
    async close() {
      fleet.close();
      const deadline = setTimeout(() => mqtt.stream.destroy(), CLOSE_WAIT_MS);
      await mqtt.endAsync(!mqtt.connected);
      clearTimeout(deadline);
    },
  };
}
