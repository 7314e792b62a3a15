import { apply, missionOf } from "../../src/model/apply.ts";
import { type Changes, DEFAULT_ROBOT, type Message } from "../../src/model/message.ts";
import { isFailure } from "../../src/model/plan.ts";
import type { Scenario, Waypoint } from "../../src/model/scenario.ts";

/** The scenario after those of the messages that it accepts. */
export const after = (scenario: Scenario, messages: readonly Message[]): Scenario =>
  messages.reduce((before, message) => {
    const result = apply(before, message);
    return isFailure(result) ? before : result;
  }, scenario);

const formerValues = <T>(changes: Changes<T>, old: T): Changes<T> =>
  Object.fromEntries(Object.keys(changes).map((key) => [key, old[key as keyof T] ?? null])) as Changes<T>;

/** The tour that a waypoint stood in, when the message to put it back was made. */
const followers = new WeakMap<Message, { readonly waypoints: readonly Waypoint[]; readonly index: number }>();

function restoreWaypoint(scenario: Scenario, id: string, robotId?: string): Message {
  const waypoints = missionOf(scenario, robotId)?.waypoints ?? [];
  const index = waypoints.findIndex((waypoint) => waypoint.id === id);
  if (index < 0) return { type: "waypoint.remove", id, robotId };
  const message: Message = { type: "waypoint.set", waypoint: waypoints[index], index, robotId };
  followers.set(message, { waypoints, index });
  return message;
}

/** Others may have changed the tour since, so a waypoint goes back before the first of its old followers that is left. */
function reindexed(scenario: Scenario, message: Message): Message {
  const old = followers.get(message);
  if (!old || message.type !== "waypoint.set") return message;
  const places = new Map(missionOf(scenario, message.robotId)?.waypoints.map(({ id }, index) => [id, index]));
  const follower = old.waypoints.slice(old.index + 1).find(({ id }) => places.has(id));
  return { ...message, index: follower ? places.get(follower.id) : places.size };
}

/** The messages as they apply to this scenario, or the reason why one of them does not. */
export function fitted(scenario: Scenario, messages: readonly Message[]): Message[] | string {
  const result: Message[] = [];
  let current = scenario;
  for (const message of messages) {
    result.push(reindexed(current, message));
    const next = apply(current, result[result.length - 1]);
    if (isFailure(next)) return next.error.message;
    current = next;
  }
  return result;
}

function restoreObstacle({ obstacles }: Scenario, id: string): Message {
  const obstacle = obstacles.find((one) => one.id === id);
  return obstacle ? { type: "obstacle.set", obstacle } : { type: "obstacle.remove", id };
}

function restoreZone({ zones }: Scenario, id: string): Message {
  const zone = zones.find((one) => one.id === id);
  return zone ? { type: "zone.set", zone } : { type: "zone.remove", id };
}

function restoreStation({ stations }: Scenario, id: string): Message {
  const station = stations?.find((one) => one.id === id);
  return station ? { type: "station.set", station } : { type: "station.remove", id };
}

function restoreLane({ lanes }: Scenario, id: string): Message {
  const lane = lanes?.find((one) => one.id === id);
  return lane ? { type: "lane.set", lane } : { type: "lane.remove", id };
}

function inverseOfOne(scenario: Scenario, message: Message): Message[] {
  const { robotId } = message;
  const mission = missionOf(scenario, robotId);
  if (!mission) return message.type === "robot.set" ? [{ type: "robot.remove", robotId }] : [];
  const { robot, waypoints, closed, cover } = mission;
  switch (message.type) {
    case "scenario.set":
      return [{ type: "scenario.set", scenario }];
    case "settings.set":
      return [{ ...message, settings: formerValues(message.settings, { ...scenario, closed, cover }) }];
    case "map.set":
      return [{ ...message, map: scenario.map ?? null }];
    case "waypoints.set":
      return [{ ...message, waypoints }];
    case "obstacles.set":
      return [{ ...message, obstacles: scenario.obstacles.filter(({ group }) => group === message.group) }];
    case "waypoint.set":
    case "waypoint.remove":
      return [restoreWaypoint(scenario, "id" in message ? message.id : message.waypoint.id, robotId)];
    case "obstacle.set":
    case "obstacle.remove":
      return [restoreObstacle(scenario, "id" in message ? message.id : message.obstacle.id)];
    case "zone.set":
    case "zone.remove":
      return [restoreZone(scenario, "id" in message ? message.id : message.zone.id)];
    case "station.set":
    case "station.remove":
      return [restoreStation(scenario, "id" in message ? message.id : message.station.id)];
    case "lane.set":
    case "lane.remove":
      return [restoreLane(scenario, "id" in message ? message.id : message.lane.id)];
    case "robot.set":
      return [{ ...message, robot: formerValues(message.robot, robot) }];
    case "robot.remove":
      return [
        { type: "robot.set", robot, robotId },
        { type: "waypoints.set", waypoints, robotId },
        { type: "settings.set", settings: { closed, cover }, robotId },
      ];
    case "pose":
    case "scan":
      return [];
  }
}

/** The messages that put back what `messages` change, and nothing else. */
export const inverseOf = (scenario: Scenario, messages: readonly Message[]): Message[] =>
  messages
    .map((message, i) => inverseOfOne(after(scenario, messages.slice(0, i)), message))
    .toReversed()
    .flat();

/** What a message changes, as paths into the scenario. A shorter path covers all that lies under it. */
function subjectsOf(message: Message): string[][] {
  const robot = ["robot", message.robotId ?? DEFAULT_ROBOT];
  switch (message.type) {
    case "scenario.set":
      return [[]];
    case "settings.set":
      return Object.keys(message.settings).map((key) =>
        key === "closed" || key === "cover" ? [...robot, key] : [key],
      );
    case "map.set":
      return [["map"]];
    case "waypoints.set":
      return [[...robot, "waypoint"]];
    case "waypoint.set":
    case "waypoint.remove":
      return [[...robot, "waypoint", "id" in message ? message.id : message.waypoint.id]];
    case "obstacles.set":
      return message.obstacles.map(({ id }) => ["obstacle", id]);
    case "obstacle.set":
    case "obstacle.remove":
      return [["obstacle", "id" in message ? message.id : message.obstacle.id]];
    case "zone.set":
    case "zone.remove":
      return [["zone", "id" in message ? message.id : message.zone.id]];
    case "station.set":
    case "station.remove":
      return [["station", "id" in message ? message.id : message.station.id]];
    case "lane.set":
    case "lane.remove":
      return [["lane", "id" in message ? message.id : message.lane.id]];
    case "robot.set":
      return Object.keys(message.robot).map((key) => [...robot, key]);
    case "robot.remove":
      return [robot];
    case "pose":
    case "scan":
      return [];
  }
}

export const changeTheSame = (a: Message, b: Message): boolean =>
  subjectsOf(a).some((one) => subjectsOf(b).some((other) => one.every((part, i) => part === (other[i] ?? part))));
