// What the page says of a robot. The header, the fleet's list, the banner and the map all say it from here.
import type { RobotMirror } from "../../src/client/mirror.ts";
import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { stays } from "../../src/model/moving.ts";
import type { Plan } from "../../src/model/plan.ts";
import { outerRadius, resolveRobot } from "../../src/model/robot.ts";
import type { Mission, Scenario } from "../../src/model/scenario.ts";
import { missionsOf, type Scene, silenceOf } from "./scene.ts";
import { boxOf, cornersOf } from "./shapes.ts";
import { spanBox } from "./trace.ts";
import { namesOf, waitingForOf } from "./waiting.ts";
import { duration } from "./words.ts";

/** The most pressing first. The first four are trouble. */
export const CONDITIONS = ["failed", "touching", "silent", "stuck", "waiting", "planning", "clear", "idle"] as const;

export type Condition = (typeof CONDITIONS)[number];

export const isTrouble = (condition: Condition): boolean =>
  CONDITIONS.indexOf(condition) < CONDITIONS.indexOf("waiting");

export interface Verdict {
  readonly condition: Condition;
  readonly words: string;
  /** The robot's plan, or its failure, is the answer for the scene's world. */
  readonly current: boolean;
}

/** In seconds. Traffic clears sooner, so a longer wait needs a look. */
const LONG_WAIT = 30;

/** In metres along a path. By then a robot has got away from what it touched at its start. */
const AT_THE_START = 1;

/** These have no say in whether a plan holds, or are compared by themselves. Any other key has. */
const BESIDE_THE_POINT: readonly string[] = [
  ...["name", "description", "origin", "events", "simulation", "stations", "timeLimit", "sensing"],
  ...["obstacles", "robots", "robot", "waypoints", "closed", "cover"],
];

/** The solids that have come since, or undefined if anything else differs that all robots share. */
const solidsSince = memoized((before: Scenario) =>
  memoized((after: Scenario) => {
    const keys = Object.keys({ ...before, ...after }) as (keyof Scenario)[];
    if (keys.some((key) => before[key] !== after[key] && !BESIDE_THE_POINT.includes(key))) return undefined;
    const known = new Set(before.obstacles);
    return after.obstacles.filter((obstacle) => stays(obstacle) && !known.has(obstacle));
  }),
);

const isSameMission = (a?: Mission, b?: Mission): boolean =>
  a?.robot === b?.robot && a?.waypoints === b?.waypoints && a?.closed === b?.closed && a?.cover === b?.cover;

/** The proof carries over to a world whose new solids are all further from the path than its proven gap. */
function isCurrent({ scenario, provenIn }: Scene, { robotId, plan }: RobotMirror): boolean {
  const proven = provenIn.get(robotId);
  if (!plan || !proven) return false;
  if (proven === scenario) return true;
  const [mission, solids] = [missionsOf(scenario).get(robotId), solidsSince(proven)(scenario)];
  if (!mission || !solids || !isSameMission(mission, missionsOf(proven).get(robotId))) return false;
  if (plan.status === "failed" || solids.length === 0) return true;
  const robot = resolveRobot(mission.robot);
  const reach = outerRadius(robot) + Math.max(robot.margin, plan.clearance ?? Infinity);
  return solids.every((solid) => {
    const near = boxAround(cornersOf(boxOf(solid)), reach + (solid.margin ?? 0));
    return !plan.spans.some((span) => boxesMeet(near, spanBox(span)));
  });
}

export const squeezeOf = ({ warnings }: Plan) => warnings.find(({ code }) => code === "start-too-close");

function judge(scene: Scene, robot: RobotMirror, current: boolean): readonly [Condition, string] {
  const { robotId, plan, progress, pose } = robot;
  const [silence, since] = [silenceOf(scene, robot), scene.waitingSince.get(robotId)];
  if (current && plan?.status === "failed") return ["failed", "No path"];
  if (scene.outOfDate) return ["idle", "Out of date"];
  if (silence !== undefined) return ["silent", `No pose for ${duration(silence)}`];
  const hasPath = plan?.status === "ok" && plan.spans.length > 0;
  const mission = missionsOf(scene.scenario).get(robotId);
  if (!hasPath && mission?.waypoints.length === 0 && !mission.cover) return ["idle", "No waypoints"];
  const waited = since === undefined ? 0 : scene.time - since;
  const waits = (words: string) =>
    waited > LONG_WAIT ? (["stuck", `${words}, ${duration(waited)}`] as const) : (["waiting", words] as const);
  if (scene.recorded) {
    if (progress?.arrived) return ["idle", "Arrived"];
    return since === undefined ? ["idle", pose ? "Under way" : "No pose yet"] : waits("Stands");
  }
  if (!current || plan?.status !== "ok") return ["planning", "Planning…"];
  // The warning is of where the plan began, which a robot may have left behind.
  const isSqueezed = squeezeOf(plan) !== undefined;
  const isAtStart = (progress?.distance ?? 0) <= AT_THE_START;
  if (isSqueezed && (plan.clearance ?? 0) <= 0 && isAtStart) return ["touching", "Touches an obstacle"];
  if (progress?.arrived) return ["idle", "Arrived"];
  if (since !== undefined || plan.waitingFor?.length) return waits(`Waits for ${namesOf(waitingForOf(robot))}`);
  if (!hasPath) return ["idle", "At the goal"];
  return isSqueezed ? ["idle", "Starts too close"] : ["clear", "Proven clear"];
}

export function verdictOf(scene: Scene, robotId: string): Verdict {
  const robot = scene.robots.get(robotId) ?? { robotId };
  const current = isCurrent(scene, robot);
  const [condition, words] = judge(scene, robot, current);
  return { condition, words, current };
}

/** The id of the waypoint that a robot is on its way to. */
export function errandOf({ progress, plan, pose }: RobotMirror): string | undefined {
  if (progress) return progress.next ?? undefined;
  return plan?.status === "ok" ? plan.waypoints.at(pose ? 0 : -1)?.id : undefined;
}
