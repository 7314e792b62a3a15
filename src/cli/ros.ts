import { type Command, InvalidArgumentError } from "commander";
import { parseAddress } from "../bridges/bridge.ts";
import { RosBridge } from "../bridges/ros/bridge.ts";
import { flagOf, ROLES, type Role, topicNames } from "../bridges/ros/topics.ts";
import { plainFrame } from "../bridges/ros/translate.ts";
import { addExample, badInput, numberFlag, orExit, type Terminal } from "./command.ts";
import { addServerFlags, runServer, type ServerFlags } from "./serve.ts";

type Flags = ServerFlags & { readonly [Name in Role as `${Name}Topic`]?: string[] } & {
  readonly url: string;
  readonly frame: string;
  readonly quietAfter: number;
  readonly namespaces?: string[];
  readonly baseFrame?: string;
  readonly nullClears?: boolean;
  readonly cmdVel?: string;
  readonly cmdVelStamped?: string;
  readonly cmdVelDelay?: number;
  readonly followPath?: string;
};

const EXAMPLE_URL = "ws://127.0.0.1:9090";

/** In seconds: through rosbridge to the motors, and until they have all but obeyed. */
const USUAL_DELAY = 0.1;

const isName = (name: string): boolean => /^\/?[A-Za-z_][\w/]*$/.test(name);

function topicList(text: string): string[] {
  const names = text === "none" ? [] : text.split(",");
  if (names.every(isName)) return names;
  throw new InvalidArgumentError("It should be topic names with commas between them, or none.");
}

function oneName(text: string): string {
  if (isName(text)) return text;
  throw new InvalidArgumentError("It should be a ROS name, such as /cmd_vel.");
}

function namespaceList(text: string): string[] {
  const names = text.split(",").map((name) => name.replace(/^\/|\/$/g, ""));
  if (names.every(isName) && new Set(names).size === names.length) return names;
  throw new InvalidArgumentError("It should be different namespaces with commas between them, such as tb1,tb2.");
}

export function describe(command: Command): void {
  const seconds = numberFlag("a number of seconds from 0.1 to 86400", (value) => value >= 0.1 && value <= 86_400);
  const delay = numberFlag("a number of seconds from 0 to 1", (value) => value >= 0 && value <= 1);
  command
    .argument("[file]", "the scenario to start with, which gives the robot's size and limits")
    .requiredOption("--url <address>", `where rosbridge listens, such as ${EXAMPLE_URL}`)
    .option("--cmd-vel <topic>", "drive the robot with a Twist on this topic", oneName)
    .option("--cmd-vel-stamped <topic>", "the same with a TwistStamped", oneName)
    .option("--cmd-vel-delay <seconds>", `from a command until the wheels obey it (default: ${USUAL_DELAY})`, delay)
    .option("--follow-path <action>", "have Nav2's controller drive, by this action, such as /follow_path", oneName)
    .option("--namespaces <names>", "a robot in each of these namespaces, with traffic between them", namespaceList)
    .option("--frame <name>", "the frame to plan in", "map")
    .option("--base-frame <name>", "the robot's frame in tf (default: the odometry's child frame, or base_link)")
    .option("--null-clears", "take a laser's infinite and NaN ranges for beams that met nothing")
    .option("--quiet-after <seconds>", "report a topic that says nothing for this long", seconds, 5);
  for (const [role, { holds, names }] of Object.entries(ROLES)) {
    const usual = role === "scan" ? `${names} for a robot that is driven` : names.join(",");
    command.option(`${flagOf(role as Role)} <names>`, `${holds} (default: ${usual})`, topicList);
  }
  addExample(addServerFlags(command), `fairway ros --url ${EXAMPLE_URL} --radius 0.25 --cmd-vel /cmd_vel`);
}

export async function run([file]: string[], flags: Flags, terminal: Terminal): Promise<void> {
  const url = orExit(parseAddress(flags.url, "--url", ["ws", "wss"], EXAMPLE_URL));
  const { frame, quietAfter: quietSeconds, namespaces, nullClears, followPath, cmdVelStamped, cmdVelDelay } = flags;
  const movers = [flags.cmdVel, cmdVelStamped, followPath].flatMap((name) => name ?? []);
  if (movers.length > 1) throw badInput("Give only one of --cmd-vel, --cmd-vel-stamped and --follow-path.");
  const topic = flags.cmdVel ?? cmdVelStamped;
  if (!topic && cmdVelDelay !== undefined) throw badInput("--cmd-vel-delay needs --cmd-vel or --cmd-vel-stamped.");
  const roles = Object.keys(ROLES) as Role[];
  const topics = topicNames(Object.fromEntries(roles.map((role) => [role, flags[`${role}Topic`]])), movers.length > 0);
  const twice = [...Object.values(topics).flat(), ...movers].find((name, i, all) => all.indexOf(name) < i);
  if (twice) throw badInput(`The topic ${twice} is given twice. Each has one use.`);
  if (topics.pose.length + topics.odom.length === 0) {
    throw badInput(
      "The robot's pose must come from --pose-topic or --odom-topic. Beside tf, it needs the odometry's speed.",
    );
  }
  if (movers.length > 0 && topics.odom.length === 0)
    throw badInput("A robot that is driven needs --odom-topic, for its speed.");
  if (topics.scan.length > 0 && topics.tf.length === 0)
    throw badInput("A laser is placed by tf. Give --tf-topic, or --scan-topic none.");
  const cmdVel = topic ? { topic, isStamped: topic === cmdVelStamped, delay: cmdVelDelay ?? USUAL_DELAY } : undefined;
  const locating = {
    baseFrame: flags.baseFrame && plainFrame(flags.baseFrame),
    prefersTopic: Boolean(flags.poseTopic?.length),
  };
  const options = { url, topics, frame, quietSeconds, namespaces, nullClears, cmdVel, followPath, ...locating };
  return runServer(file, flags, terminal, async (client, log) => new RosBridge(client, { ...options, log }));
}
