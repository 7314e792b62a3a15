import { type Command, InvalidArgumentError } from "commander";
import { parseAddress } from "../bridges/bridge.ts";
import { RosBridge } from "../bridges/ros/bridge.ts";
import { ROLES, type Role, topicNames } from "../bridges/ros/topics.ts";
import { addExample, badInput, numberFlag, orExit, type Terminal } from "./command.ts";
import { addServerFlags, runServer, type ServerFlags } from "./serve.ts";

type Flags = ServerFlags & { readonly [Name in Role as `${Name}Topic`]?: string[] } & {
  readonly url: string;
  readonly frame: string;
  readonly quietAfter: number;
};

const EXAMPLE_URL = "ws://127.0.0.1:9090";

function topicList(text: string): string[] {
  const names = text === "none" ? [] : text.split(",");
  if (names.every((name) => /^\/?[A-Za-z_][\w/]*$/.test(name))) return names;
  throw new InvalidArgumentError("It should be topic names with commas between them, or none.");
}

export function describe(command: Command): void {
  const seconds = numberFlag("a number of seconds from 0.1 to 86400", (value) => value >= 0.1 && value <= 86_400);
  command
    .argument("[file]", "the scenario to start with, which gives the robot's size and limits")
    .requiredOption("--url <address>", `where rosbridge listens, such as ${EXAMPLE_URL}`)
    .option("--frame <name>", "the frame to plan in; messages in any other are refused", "map")
    .option("--quiet-after <seconds>", "report a topic that says nothing for this long", seconds, 5);
  for (const [role, { holds, names }] of Object.entries(ROLES)) {
    command.option(`--${role}-topic <names>`, `${holds} (default: ${names.join(",")})`, topicList);
  }
  addExample(addServerFlags(command), `fairway ros --url ${EXAMPLE_URL} --radius 0.25`);
}

export async function run([file]: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const url = orExit(parseAddress(flags.url, "--url", ["ws", "wss"], EXAMPLE_URL));
  const roles = Object.keys(ROLES) as Role[];
  const topics = topicNames(Object.fromEntries(roles.map((role) => [role, flags[`${role}Topic`]])));
  const twice = Object.values(topics)
    .flat()
    .find((name, i, all) => all.indexOf(name) < i);
  if (twice) throw badInput(`The topic ${twice} is given twice. Each has one use.`);
  if (topics.pose.length + topics.odom.length === 0) {
    throw badInput("The robot's pose must come from --pose-topic or --odom-topic.");
  }
  const { frame, quietAfter: quietSeconds } = flags;
  return runServer(
    file,
    flags,
    terminal,
    async (client, log) => new RosBridge(client, { url, topics, frame, quietSeconds, log }),
  );
}
