import { type Command, InvalidArgumentError } from "commander";
import { parseAddress } from "../bridges/bridge.ts";
import { startVda5050 } from "../bridges/vda5050/bridge.ts";
import type { VehicleName } from "../bridges/vda5050/channel.ts";
import { credentialsFor } from "../bridges/vda5050/credentials.ts";
import type { FleetOptions } from "../bridges/vda5050/fleet.ts";
import { DEFAULT_ROBOT } from "../model/message.ts";
import { failure } from "../model/plan.ts";
import { quote } from "../model/suggest.ts";
import { addExample, badInput, numberFlag, orExit, type Terminal } from "./command.ts";
import { addServerFlags, runServer, type ServerFlags } from "./serve.ts";

type Named = VehicleName & { readonly robotId?: string };

interface Flags extends ServerFlags, Pick<FleetOptions, "prefix" | "mapId" | "base" | "straight"> {
  readonly broker: string;
  readonly vehicle: readonly Named[];
  readonly traffic?: boolean;
}

const EXAMPLE_BROKER = "mqtt://127.0.0.1:1883";

const SECRETS = `
The broker's credentials, also from the environment:
  FAIRWAY_MQTT_USERNAME, and FAIRWAY_MQTT_PASSWORD or FAIRWAY_MQTT_PASSWORD_FILE
  FAIRWAY_MQTT_CA_FILE, FAIRWAY_MQTT_CERT_FILE, FAIRWAY_MQTT_KEY_FILE for mqtts://`;

function vehicleFlag(text: string, earlier: readonly Named[] = []): Named[] {
  const [, manufacturer, serialNumber, robotId] = text.match(/^([^/+#=]+)\/([^/+#=]+)(?:=(.+))?$/) ?? [];
  if (manufacturer) return [...earlier, { manufacturer, serialNumber, robotId }];
  throw new InvalidArgumentError("It should be manufacturer/serialNumber, or manufacturer/serialNumber=robotId.");
}

function prefixFlag(text: string): string {
  if (/^[^+#]*[^+#/]$/.test(text)) return text;
  throw new InvalidArgumentError("It should be the start of a topic, such as uagv/v2.");
}

export function describe(command: Command): void {
  const metres = numberFlag("a number of metres, 0.1 or more", (value) => value >= 0.1);
  command
    .argument("[file]", "the scenario: the floor, and each vehicle's size and limits")
    .requiredOption("--broker <address>", `the MQTT broker, such as ${EXAMPLE_BROKER}`)
    .requiredOption(
      "--vehicle <manufacturer/serial>",
      "a vehicle to control; =ID names its robot (repeatable)",
      vehicleFlag,
    )
    .option("--prefix <topic>", "what every topic begins with", prefixFlag, "uagv/v2")
    .option("--map-id <id>", "the map that the scenario shows (default: the first reported)")
    .option("--base <metres>", "how far ahead to release (default: from the robot's speed)", metres)
    .option("--straight", "send straight edges, for vehicles that take no NURBS")
    .option("--traffic", "keep the vehicles apart, as traffic: true in the scenario does");
  addServerFlags(command).addHelpText("after", SECRETS);
  addExample(command, `fairway vda5050 hall.json --broker ${EXAMPLE_BROKER} --vehicle acme/agv1`);
}

export async function run([file]: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const broker = orExit(parseAddress(flags.broker, "--broker", ["mqtt", "mqtts", "ws", "wss"], EXAMPLE_BROKER));
  const credentials = orExit(credentialsFor(broker, process.env));
  const { base: _, ...serverFlags } = flags;
  return runServer(file, serverFlags, terminal, async (client, log, ask) => {
    const answer = flags.traffic ? await client.send({ type: "settings.set", settings: { traffic: true } }) : undefined;
    if (answer?.type === "error") orExit(failure(answer.error));
    const vehicles = withRobots(flags.vehicle, [...(await client.ready()).robots.keys()]);
    return orExit(await startVda5050(client, { ...flags, broker, credentials, vehicles, log, ask }));
  });
}

/** A vehicle drives the robot that it names, or the one named as its serial number is, or else the default one. */
function withRobots(named: readonly Named[], robotIds: readonly string[]): FleetOptions["vehicles"] {
  const vehicles = named.map(({ robotId, ...name }) => ({
    ...name,
    robotId: robotId ?? (robotIds.includes(name.serialNumber) ? name.serialNumber : DEFAULT_ROBOT),
  }));
  for (const [index, { manufacturer, serialNumber, robotId }] of vehicles.entries()) {
    const earlier = vehicles.slice(0, index);
    if (!robotIds.includes(robotId)) throw badInput(`The scenario has no robot ${quote(robotId)}. Add it to "robots".`);
    if (earlier.some((other) => other.manufacturer === manufacturer && other.serialNumber === serialNumber)) {
      throw badInput(`The vehicle ${manufacturer}/${serialNumber} is given twice.`);
    }
    if (earlier.some((other) => other.robotId === robotId)) {
      throw badInput(
        `Two vehicles would drive the robot ${quote(robotId)}. Add {"id": ${quote(serialNumber)}} to "robots".`,
      );
    }
  }
  return vehicles;
}
