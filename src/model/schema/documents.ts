import * as z from "zod/mini";
import {
  cloudKeys,
  cover,
  lane,
  laserKeys,
  map,
  obstacle,
  obstacles,
  robot,
  robotKeys,
  settingKeys,
  simulation,
  station,
  useLanes,
  waypoint,
  waypoints,
  zone,
} from "./parts.ts";
import {
  angle,
  flag,
  geographic,
  identifier,
  listOf,
  metres,
  nonNegative,
  optionals,
  record,
  type Schema,
  signed,
  stamp,
  text,
  wanting,
  wholeFrom,
} from "./values.ts";

type KeySchemas = Record<string, Schema>;

const scenarioKeys = optionals({
  $schema: text,
  version: wanting("1, the only version that this Fairway reads", z.literal(1)),
  name: text,
  description: text,
  origin: record(geographic),
  robot,
  map,
  obstacles,
  zones: listOf("zones", zone),
  stations: listOf("stations", station),
  lanes: listOf("lanes", lane),
  waypoints,
  ...settingKeys,
  simulation,
  robots: listOf("robots", record(optionals({ id: identifier, robot, waypoints, closed: flag, cover, useLanes }))),
});

const changesTo = (shape: KeySchemas) =>
  record(Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, z.nullish(schema)])));

/** Every kind of message, each with the `common` keys too. */
function messagesWith(common: KeySchemas, scenario: Schema) {
  const envelope = { ...optionals({ ref: z.unknown(), robotId: identifier }), ...common };
  const kind = (type: string, fields: KeySchemas) => record({ type: z.literal(type), ...fields, ...envelope });
  const motion = {
    heading: angle,
    ...optionals({ speed: signed, sideSpeed: signed, acceleration: signed, following: wholeFrom(0) }),
  };
  return wanting(
    'a message, such as {"type": "obstacle.remove", "id": "post"}',
    z.union([
      kind("pose", { ...metres, ...motion }),
      kind("pose", { ...geographic, ...motion }),
      kind("scan", { sensor: z.optional(identifier), ...laserKeys }),
      kind("scan", { sensor: z.optional(identifier), ...cloudKeys }),
      kind("waypoints.set", { waypoints }),
      kind("obstacle.set", { obstacle }),
      kind("obstacles.set", { group: identifier, obstacles }),
      kind("obstacle.remove", { id: identifier }),
      kind("waypoint.set", { waypoint, index: z.optional(wholeFrom(0)) }),
      kind("waypoint.remove", { id: identifier }),
      kind("zone.set", { zone }),
      kind("zone.remove", { id: identifier }),
      kind("station.set", { station }),
      kind("station.remove", { id: identifier }),
      kind("lane.set", { lane }),
      kind("lane.remove", { id: identifier }),
      kind("robot.set", { robot: changesTo(robotKeys) }),
      kind("robot.remove", {}),
      kind("settings.set", { settings: changesTo({ ...settingKeys, name: text, origin: record(geographic) }) }),
      kind("map.set", { map: z.nullable(map) }),
      kind("scenario.set", { scenario }),
    ]),
  );
}

// The messages are built on first use: most runs of `fairway plan` read none.
const noEvents = listOf("no events", wanting("left out, as an event cannot bring events of its own", z.never()));
const event = z.lazy(() =>
  messagesWith({ time: nonNegative }, record({ ...scenarioKeys, events: z.optional(noEvents) })),
);

export const scenarioSchema = wanting(
  'an object, such as {"waypoints": [[0, 0], [4, 3]]}',
  record({ ...scenarioKeys, events: z.optional(listOf("messages", event)) }),
);

export const messageSchema = z.lazy(() => messagesWith({ time: z.optional(stamp) }, scenarioSchema));

const schemasByType = new Map<unknown, Schema>();

/** The part of `messageSchema` for one type, which spares a message the trial of every kind that is listed before its own. */
export function schemaForType(type: unknown): Schema {
  if (schemasByType.size === 0) {
    const kinds = messageSchema._zod.innerType.def.options;
    for (const kind of kinds) {
      const [name] = kind.shape.type.def.values;
      const other = schemasByType.get(name);
      schemasByType.set(name, other ? z.union([other, kind]) : kind);
    }
  }
  return schemasByType.get(type) ?? messageSchema;
}
