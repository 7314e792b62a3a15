import { memoized } from "../geometry/memo.ts";
import { checkCovers } from "./cover.ts";
import { checkCurve, defaultCurve } from "./curve-choice.ts";
import { isEqual } from "./equal.ts";
import { checkDrives, checkSideSpeed } from "./holonomic.ts";
import { checkMissions, checkSegments, invalidInput } from "./limits.ts";
import { type Changes, DEFAULT_ROBOT, type Message } from "./message.ts";
import { type Failure, isFailure } from "./plan.ts";
import { DEFAULT_SETTINGS, type Mission, type Obstacle, type Scenario } from "./scenario.ts";
import { findStation, following, NO_STATIONS, neededByEvent, unknownStation, withStations } from "./stations.ts";
import { quote } from "./suggest.ts";

type Identified = { readonly id: string };

const indicesById = memoized((robots: Scenario["robots"]) => new Map(robots.map(({ id }, index) => [id, index])));

/** A robot's index in the scenario's `robots`, or −1. */
export const indexOfMission = ({ robots }: Scenario, robotId: string): number => indicesById(robots).get(robotId) ?? -1;

export const missionOf = (scenario: Scenario, robotId = DEFAULT_ROBOT): Mission | undefined =>
  robotId === DEFAULT_ROBOT ? scenario : scenario.robots[indexOfMission(scenario, robotId)];

/** The scenario after the message. Whatever it does not touch keeps its identity, as do solids and settings that it repeats. */
export function apply(scenario: Scenario, message: Message): Scenario | Failure {
  const { robotId = DEFAULT_ROBOT } = message;
  const start = message.type === "scenario.set" ? message.scenario : scenario;
  const mission = missionOf(start, robotId);
  if (!mission && message.type !== "robot.set") {
    return invalidInput(`There is no robot ${quote(robotId)}. A robot.set with that robotId adds it.`);
  }
  const changed = edit(start, mission ?? { robot: {}, waypoints: [], closed: false }, message);
  if (changed === start || isFailure(changed)) return changed;
  const sameSolids = (["obstacles", "zones", "lanes", "boundary", "map"] as const).every(
    (key) => changed[key] === start[key],
  );
  return (
    (sameSolids ? checkMissions(changed) : checkSegments(changed)) ??
    checkDrives(changed, start) ??
    checkCurve(changed) ??
    checkCovers(changed) ??
    changed
  );
}

function edit(scenario: Scenario, mission: Mission, message: Message): Scenario | Failure {
  const { robotId = DEFAULT_ROBOT } = message;
  const withMission = (changes: Partial<Mission>, base = scenario): Scenario =>
    robotId === DEFAULT_ROBOT
      ? { ...base, ...changes }
      : { ...base, robots: put(base.robots, { id: robotId, ...mission, ...changes }) };
  const { stations = NO_STATIONS } = scenario;
  // An event was parsed before the events that move its stations were played.
  const withWaypoints = (given: Mission["waypoints"]) => {
    const waypoints = following(given, stations);
    return isFailure(waypoints) ? waypoints : withMission({ waypoints });
  };
  switch (message.type) {
    case "pose":
      return checkSideSpeed(message, mission.robot) ?? scenario;
    case "scan":
    case "scenario.set":
      return scenario;
    case "settings.set": {
      const { closed, cover, ...shared } = message.settings;
      const defaults = { ...DEFAULT_SETTINGS, curve: defaultCurve(scenario) };
      const changed = { ...defaults, ...change(scenario, shared) };
      const own = { closed: closed === null ? DEFAULT_SETTINGS.closed : closed, cover };
      if (robotId === DEFAULT_ROBOT) return change(changed, own);
      const edited = change(mission, own);
      return edited === mission ? changed : { ...changed, robots: put(changed.robots, { id: robotId, ...edited }) };
    }
    case "map.set":
      return change(scenario, { map: message.map });
    case "waypoints.set":
      return withWaypoints(message.waypoints);
    case "waypoint.set": {
      const { waypoints } = mission;
      if ((message.index ?? 0) <= waypoints.length) {
        return withWaypoints(put(waypoints, message.waypoint, message.index));
      }
      return invalidInput(
        `index is ${message.index}; it should be from 0 to ${waypoints.length}, the number of waypoints.`,
      );
    }
    case "waypoint.remove":
      return remove(mission.waypoints, message.id, "waypoint", (waypoints) => withMission({ waypoints }));
    case "obstacle.set":
      return { ...scenario, obstacles: putIfNew(scenario.obstacles, message.obstacle) };
    case "obstacle.remove":
      return remove(scenario.obstacles, message.id, "obstacle", (obstacles) => ({ ...scenario, obstacles }));
    case "obstacles.set":
      return replaceGroup(scenario, message.group, message.obstacles);
    case "zone.set":
      return { ...scenario, zones: putIfNew(scenario.zones, message.zone) };
    case "zone.remove":
      return remove(scenario.zones, message.id, "zone", (zones) => ({ ...scenario, zones }));
    case "station.set":
      return withStations(scenario, putIfNew(stations, message.station));
    case "station.remove": {
      if (!findStation(stations, message.id)) return invalidInput(unknownStation(stations, message.id));
      // Events that bring or remove the station themselves must play, and be undone.
      const isScripted = scenario.events.some(
        (event) =>
          (event.type === "station.set" && event.station.id === message.id) ||
          (event.type === "station.remove" && event.id === message.id),
      );
      const needed = isScripted ? undefined : neededByEvent(scenario, message.id);
      if (needed) return invalidInput(needed);
      return remove(stations, message.id, "station", (rest) => withStations(scenario, rest));
    }
    case "lane.set":
      return { ...scenario, lanes: putIfNew(scenario.lanes ?? [], message.lane) };
    case "lane.remove":
      return remove(scenario.lanes ?? [], message.id, "lane", (lanes) => ({ ...scenario, lanes }));
    case "robot.set": {
      const changed = withMission({ robot: change(mission.robot, message.robot) });
      return changed.curve === DEFAULT_SETTINGS.curve ? { ...changed, curve: defaultCurve(changed) } : changed;
    }
    case "robot.remove":
      if (robotId === DEFAULT_ROBOT) return invalidInput("The default robot cannot be removed. Give another robotId.");
      return remove(scenario.robots, robotId, "robot", (robots) => ({ ...scenario, robots }));
  }
}

/** Null drops a key, and undefined leaves it. */
function change<T extends object>(old: T, changes: Changes<T>): T {
  const differs = ([key, value]: [string, unknown]) =>
    value !== undefined && !isEqual(old[key as keyof T] ?? null, value);
  const given = Object.entries(changes).filter(differs);
  if (given.length === 0) return old;
  const merged = Object.entries({ ...old, ...Object.fromEntries(given) });
  return Object.fromEntries(merged.filter(([, value]) => value !== null)) as T;
}

function put<T extends Identified>(items: readonly T[], item: T, index = items.length): T[] {
  const place = items.findIndex(({ id }) => id === item.id);
  return place < 0 ? items.toSpliced(index, 0, item) : items.with(place, item);
}

/** An item that only repeats what is there leaves the list as it is. */
function putIfNew<T extends Identified>(items: readonly T[], item: T): readonly T[] {
  return items.some((old) => old.id === item.id && isEqual(old, item)) ? items : put(items, item);
}

function remove<T extends Identified, R>(items: readonly T[], id: string, kind: string, rebuild: (rest: T[]) => R) {
  const place = items.findIndex((item) => item.id === id);
  return place < 0 ? invalidInput(`There is no ${kind} ${quote(id)} to remove.`) : rebuild(items.toSpliced(place, 1));
}

function replaceGroup(scenario: Scenario, group: string, members: readonly Obstacle[]): Scenario | Failure {
  const others = scenario.obstacles.filter((obstacle) => obstacle.group !== group);
  const ids = new Set(members.map(({ id }) => id));
  const clash = others.find(({ id }) => ids.has(id));
  if (clash) {
    return invalidInput(
      `The id ${quote(clash.id)} belongs to an obstacle outside group ${quote(group)}. Choose another.`,
    );
  }
  const old = new Map(scenario.obstacles.filter((each) => each.group === group).map((each) => [each.id, each]));
  const frame = members.map((member) =>
    isEqual(old.get(member.id), member) ? (old.get(member.id) as Obstacle) : member,
  );
  const repeats = frame.length === old.size && frame.every((member) => member === old.get(member.id));
  return repeats ? scenario : { ...scenario, obstacles: [...others, ...frame] };
}
