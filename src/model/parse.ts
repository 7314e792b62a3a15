// The edge where input is checked, once. Everything behind it trusts its types.

import * as z from "zod/mini";
import { missionOf } from "./apply.ts";
import { checkCovers } from "./cover.ts";
import { checkCurve, defaultCurve } from "./curve-choice.ts";
import { checkDrives } from "./holonomic.ts";
import type {
  MessageInput,
  MissionInput,
  PointInput,
  RobotInput,
  ScenarioInput,
  StationReference,
  WaypointInput,
} from "./input.ts";
import { checkLengths, checkMissions, checkSegments, nestsTooDeep, tooDeep } from "./limits.ts";
import { type Changes, DEFAULT_ROBOT, type Message } from "./message.ts";
import { freeId, Normalizer, radians } from "./normalizer.ts";
import type { Failure } from "./plan.ts";
import { normalizeScan } from "./scan.ts";
import { DEFAULT_SETTINGS, EMPTY_SCENARIO, type Mission, type Scenario, type Waypoint } from "./scenario.ts";
import { messageSchema, scenarioSchema, schemaForType } from "./schema/documents.ts";
import { explain, isRecord } from "./schema/explain.ts";
import { isPlainMessage, withoutPlainFrame } from "./schema/frames.ts";
import type { Schema } from "./schema/values.ts";
import { normalizeSimulation } from "./simulation.ts";
import { NO_STATIONS } from "./stations.ts";

export function parseScenario(input: unknown): Scenario | Failure {
  const fault = check(scenarioSchema, input, "The scenario");
  if (fault) return fault;
  const normalizer = new Normalizer(undefined);
  const scenario = normalizeScenario(normalizer, input as ScenarioInput, "");
  return normalizer.fault ?? scenario;
}

/** `scenario` is the one that the message is about to change. It gives the origin, and the ids already in use. */
export function parseMessage(input: unknown, scenario: Scenario): Message | Failure {
  const fault =
    !isPlainMessage(input) &&
    check(messageSchema, input, "The message", isRecord(input) ? schemaForType(input.type) : undefined);
  if (fault) return fault;
  const normalizer = new Normalizer(scenario.origin);
  normalizer.stations = scenario.stations ?? NO_STATIONS;
  const message = normalizeMessage(normalizer, input as MessageInput, scenario, "");
  return normalizer.fault ?? message;
}

/** The `ref` to echo, also of a message that is refused. */
export const refOf = (input: unknown): unknown => (isRecord(input) && !nestsTooDeep(input.ref) ? input.ref : undefined);

/** The input is held to `part` of the schema, and a fault is explained by all of it. */
function check(schema: Schema, input: unknown, whole: string, part = schema): Failure | undefined {
  const tooLong = checkLengths(input);
  if (tooLong || z.validate(part, withoutPlainFrame(input))) return tooLong;
  return nestsTooDeep(input) ? tooDeep(whole) : explain(schema, input, whole);
}

function normalizeScenario(normalizer: Normalizer, input: ScenarioInput, at: string): Scenario {
  const { name, description, origin, boundary, map, blend } = input;
  normalizer.origin = origin;
  const stations = normalizer.list(input.stations ?? [], { path: `${at}stations`, stem: "" }, normalizer.waypoint);
  normalizer.stations = stations;
  const scenario: Scenario = {
    version: 1,
    ...(name !== undefined && { name }),
    ...(description !== undefined && { description }),
    ...(origin && { origin: { ...origin } }),
    ...(stations.length > 0 && { stations }),
    ...normalizeMission(normalizer, input, at),
    curve: DEFAULT_SETTINGS.curve,
    ...(blend && { blend }),
    route: input.route ?? DEFAULT_SETTINGS.route,
    fairing: input.fairing ?? DEFAULT_SETTINGS.fairing,
    ...(input.traffic !== undefined && { traffic: input.traffic }),
    timeLimit: input.timeLimit ?? DEFAULT_SETTINGS.timeLimit,
    ...(input.sensing && { sensing: { ...input.sensing } }),
    ...(boundary && { boundary: normalizer.ring(boundary, `${at}boundary`) }),
    ...(map !== undefined && { map: normalizer.grid(map, `${at}map`) }),
    obstacles: normalizer.list(
      input.obstacles ?? [],
      { path: `${at}obstacles`, stem: "obstacle-" },
      normalizer.obstacle,
    ),
    zones: normalizer.list(input.zones ?? [], { path: `${at}zones`, stem: "zone-" }, normalizer.zone),
    ...(input.lanes && { lanes: normalizer.list(input.lanes, { path: `${at}lanes`, stem: "lane-" }, normalizer.lane) }),
    ...(input.useLanes && { useLanes: input.useLanes }),
    robots: normalizer.list(input.robots ?? [], { path: `${at}robots`, stem: "robot-" }, (other, id, path) => {
      if (id === DEFAULT_ROBOT)
        normalizer.refuse(`${path} has the id "${id}", which is the main robot's. Choose another.`);
      const { useLanes, robot } = other;
      if (useLanes && (robot?.useLanes ?? useLanes) !== useLanes)
        normalizer.refuse(`${path}.useLanes differs from that of its robot. Give only one.`);
      const mission = useLanes ? { ...other, robot: { ...robot, useLanes } } : other;
      return { id, ...normalizeMission(normalizer, mission, `${path}.`) };
    }),
    events: [],
  };
  normalizer.fault ??=
    checkMissions(scenario) ?? checkSegments(scenario) ?? checkDrives(scenario) ?? checkCovers(scenario);
  const curve = input.curve ?? defaultCurve(scenario);
  normalizer.fault ??= checkCurve({ ...scenario, curve });
  const simulation =
    input.simulation && normalizeSimulation(normalizer, input.simulation, scenario.obstacles, `${at}simulation`);
  return { ...scenario, curve, ...(simulation && { simulation }), events: normalizeEvents(normalizer, input, at) };
}

function normalizeEvents(normalizer: Normalizer, { events = [] }: ScenarioInput, at: string) {
  // An event may name a station that another brings. Whether that is there in time shows when it is played.
  const brought = events.flatMap((event) => {
    if (event.type === "station.set") return [event.station];
    return event.type === "scenario.set" ? (event.scenario.stations ?? []) : [];
  });
  const stations = [...brought.map(({ id }) => ({ id, x: 0, y: 0 })), ...normalizer.stations];
  // What an event adds without an id is named after the event, so that no later one replaces it.
  return events.map((event, i) => {
    normalizer.stations = stations;
    return {
      time: event.time,
      ...normalizeMessage(normalizer, event, EMPTY_SCENARIO, `${at}events[${i}].`, `event-${i}-`),
    };
  });
}

function normalizeMission(normalizer: Normalizer, input: MissionInput, at: string): Mission {
  const { robot = {}, waypoints = [], closed, cover } = input;
  return {
    robot: normalizeRobot(normalizer, robot, `${at}robot`) as Mission["robot"],
    waypoints: normalizeWaypoints(normalizer, waypoints, at),
    closed: closed ?? DEFAULT_SETTINGS.closed,
    ...(cover && { cover: normalizer.cover(cover, `${at}cover`) }),
  };
}

function normalizeRobot(normalizer: Normalizer, robot: Changes<RobotInput>, path: string): object {
  const { arriveAngle } = robot;
  return {
    ...withRing(normalizer, robot, "footprint", path),
    ...(arriveAngle && { arriveAngle: radians(arriveAngle) }),
  };
}

const spelledOut = (waypoint: WaypointInput | StationReference) =>
  typeof waypoint === "string" ? { station: waypoint } : waypoint;

function normalizeWaypoints(normalizer: Normalizer, given: NonNullable<MissionInput["waypoints"]>, at: string) {
  const waypoints = given.map(spelledOut) as Partial<Waypoint>[];
  const taken = new Set(normalizer.stations.length > 0 ? waypoints.map(({ id }) => id) : []);
  // The first visit to a station is known by the station's name, and a later one has its place in the list too.
  const named = waypoints.map((waypoint, i) => {
    const { id, station } = waypoint;
    if (id !== undefined || station === undefined) return waypoint;
    const name = taken.has(station) ? freeId(`${station}-`, i, taken as Set<string>) : station;
    taken.add(name);
    return { ...waypoint, id: name };
  });
  return normalizer.list(named as WaypointInput[], { path: `${at}waypoints`, stem: "waypoint-" }, normalizer.waypoint);
}

/** A copy of settings whose one key that can be written in several ways is a ring. */
function withRing<Key extends string>(
  normalizer: Normalizer,
  settings: { readonly [key in Key]?: readonly PointInput[] | null },
  key: Key,
  path: string,
): object {
  const ring = settings[key];
  return ring ? { ...settings, [key]: normalizer.ring(ring, `${path}.${key}`) } : { ...settings };
}

function normalizeMessage(
  normalizer: Normalizer,
  input: MessageInput,
  scenario: Scenario,
  at: string,
  stem = "",
): Message {
  if (nestsTooDeep(input.ref)) normalizer.fault ??= tooDeep(`${at}ref`);
  const idFor = (item: object, kind: string, others: readonly { id: string }[] = []): string =>
    (item as { id?: string }).id ?? freeId(`${stem}${kind}-`, others.length, new Set(others.map(({ id }) => id)));
  switch (input.type) {
    case "pose": {
      const { type, ref, robotId, time, following, heading, speed = 0, sideSpeed, acceleration } = input;
      const [x, y] = normalizer.point(input, `${at}pose`);
      const pose = { type, x, y, heading: radians(heading), speed };
      return Object.assign(
        pose,
        sideSpeed !== undefined && { sideSpeed },
        acceleration !== undefined && { acceleration },
        ref !== undefined && { ref },
        robotId !== undefined && { robotId },
        time !== undefined && { time },
        following !== undefined && { following },
      );
    }
    case "scan":
      return { ...input, ...normalizeScan(normalizer, input, at) } as Message;
    case "scenario.set":
      return { ...input, scenario: normalizeScenario(normalizer, input.scenario, `${at}scenario.`) };
    case "settings.set": {
      const cover = input.settings.cover && normalizer.cover(input.settings.cover, `${at}settings.cover`);
      const settings = withRing(normalizer, input.settings, "boundary", `${at}settings`);
      return { ...input, settings: cover ? { ...settings, cover } : settings };
    }
    case "robot.set":
      return { ...input, robot: normalizeRobot(normalizer, input.robot, `${at}robot`) };
    case "map.set":
      return { ...input, map: input.map === null ? null : (normalizer.grid(input.map, `${at}map`) ?? null) };
    case "waypoints.set":
      return { ...input, waypoints: normalizeWaypoints(normalizer, input.waypoints, at) };
    case "waypoint.set": {
      const waypoint = spelledOut(input.waypoint);
      const kind = (waypoint as Partial<Waypoint>).station ?? "waypoint";
      const id = idFor(waypoint, kind, missionOf(scenario, input.robotId)?.waypoints);
      return { ...input, waypoint: normalizer.waypoint(waypoint, id, `${at}waypoint`) };
    }
    case "station.set":
      return { ...input, station: normalizer.waypoint(input.station, input.station.id, `${at}station`) };
    case "obstacle.set": {
      const id = idFor(input.obstacle, "obstacle", scenario.obstacles);
      return { ...input, obstacle: normalizer.obstacle(input.obstacle, id, `${at}obstacle`) };
    }
    case "zone.set":
      return { ...input, zone: normalizer.zone(input.zone, idFor(input.zone, "zone", scenario.zones), `${at}zone`) };
    case "lane.set":
      return { ...input, lane: normalizer.lane(input.lane, idFor(input.lane, "lane", scenario.lanes), `${at}lane`) };
    case "obstacles.set":
      return { ...input, obstacles: normalizeGroup(normalizer, input, scenario, at, `${stem}${input.group}-`) };
    default:
      return { ...input };
  }
}

function normalizeGroup(
  normalizer: Normalizer,
  input: MessageInput & { type: "obstacles.set" },
  scenario: Scenario,
  at: string,
  stem: string,
) {
  const { group } = input;
  const reserved = scenario.obstacles
    .filter((old) => old.group !== group && old.id.startsWith(stem))
    .map(({ id }) => id);
  return normalizer.list(input.obstacles, { path: `${at}obstacles`, stem, reserved }, (obstacle, id, path) => {
    if ((obstacle.group ?? group) !== group)
      normalizer.refuse(`${path}.group differs from the message's. Leave it out.`);
    return normalizer.obstacle(obstacle, id, path, group);
  });
}
