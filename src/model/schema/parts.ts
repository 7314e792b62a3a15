import * as z from "zod/mini";
import { CURVES, LANE_USES, LEGS } from "../scenario.ts";
import {
  angle,
  angleSize,
  between,
  bodyPoint,
  choice,
  flag,
  geographic,
  identifier,
  listOf,
  metres,
  nonNegative,
  optionals,
  pair,
  point,
  positive,
  record,
  ring,
  type Schema,
  signed,
  text,
  wanting,
  wholeFrom,
} from "./values.ts";

const visit = optionals({
  id: identifier,
  tolerance: nonNegative,
  heading: angle,
  face: point,
  approach: nonNegative,
  stop: flag,
  tension: wanting("a number from 1 to 1000", between(1, 1000)),
  legTension: wanting("a number from 2 to 1000", between(2, 1000)),
  maxSpeed: positive,
  leg: choice(LEGS),
  depart: nonNegative,
  wait: nonNegative,
  actions: z.unknown(),
});

const named = { ...visit, id: identifier };

export const station = wanting(
  "a station, {id, x, y}",
  z.union([record({ ...metres, ...named }), record({ ...geographic, ...named })]),
);

const reference = record({
  station: identifier,
  ...optionals({
    ...metres,
    inherited: listOf("keys", choice(["x", "y", ...Object.keys(visit).filter((key) => key !== "id")])),
  }),
  ...visit,
});

export const waypoint = wanting(
  "a waypoint, [x, y] or {x, y}, or a station's id",
  z.union([pair, reference, record({ ...metres, ...visit }), record({ ...geographic, ...visit }), identifier]),
);

const labels = optionals({
  id: identifier,
  group: identifier,
  temporary: flag,
  ttl: positive,
  margin: nonNegative,
  velocity: pair,
});

const shapeWith = (keys: Record<string, z.core.$ZodType>) =>
  wanting(
    "an obstacle with a polygon, a polyline or a circle",
    z.union([
      record({ ...keys, polygon: ring, holes: z.optional(listOf("rings", ring)) }),
      record({ ...keys, polyline: listOf("points", point, 2) }),
      record({ ...keys, circle: record({ center: point, radius: nonNegative }) }),
    ]),
  );

export const obstacle = shapeWith(labels);

export const simulation = z.lazy(() => {
  const appearing = optionals({ id: identifier, from: nonNegative });
  const beams = wanting("a whole number from 8 to 10000", z.int().check(z.gte(8), z.lte(10_000)));
  const walker = record({
    ...appearing,
    points: listOf("points", point, 2),
    ...optionals({ speed: positive, radius: positive, closed: flag }),
  });
  return record(
    optionals({
      laser: record(
        optionals({
          beams,
          range: wanting("a number from 0.1 to 1000", between(0.1, 1000)),
          noise: wanting("a number from 0 to 1", between(0, 1)),
        }),
      ),
      unmapped: listOf("obstacles", shapeWith({ ...appearing, until: z.optional(nonNegative) })),
      walkers: listOf("walkers", walker),
    }),
  );
});

export const zone = record({
  id: z.optional(identifier),
  polygon: ring,
  ...optionals({
    maxSpeed: positive,
    direction: angle,
    cost: wanting("a number from 1 to 1000000", between(1, 1e6)),
    keep: choice(["right", "left"]),
  }),
});

export const lane = record({
  id: z.optional(identifier),
  points: listOf("points", point, 2),
  ...optionals({ oneWay: flag, maxSpeed: positive }),
});

export const useLanes = choice(LANE_USES);

const grid = record({
  resolution: positive,
  origin: wanting("three numbers, [x, y, yaw]", z.tuple([signed, signed, angle])),
  width: wholeFrom(1),
  height: wholeFrom(1),
  runs: listOf("cell counts", wholeFrom(0)),
});

const mapFile = record({
  file: text,
  ...optionals({ layers: listOf("layer names", text), units: text, polygons: text }),
  ...optionals({ level: text, fleet: text, base: signed, multiplier: signed, speedUnit: text }),
});

export const map = wanting(
  "a map file's name or a grid",
  z.union([grid, text, mapFile, listOf("files", z.union([text, mapFile]), 1)]),
);

const sensorAt = (heading: Schema) =>
  wanting(
    "where the sensor was, {x, y, heading}",
    z.union([record({ ...metres, heading }), record({ ...geographic, heading })]),
  );

export const laserKeys = {
  from: sensorAt(angle),
  angleMin: angle,
  angleIncrement: angle,
  rangeMin: z.optional(nonNegative),
  rangeMax: positive,
  ranges: listOf("ranges", z.nullable(wanting("a range in metres, or null for a beam that met nothing", z.number()))),
};

export const cloudKeys = { from: sensorAt(z.optional(angle)), points: listOf("points", point) };

export const robotKeys = {
  radius: nonNegative,
  footprint: listOf("points", bodyPoint, 3),
  margin: nonNegative,
  preferredMargin: nonNegative,
  minTurnRadius: nonNegative,
  canReverse: flag,
  drive: choice(["holonomic"]),
  maxSpeed: positive,
  maxReverseSpeed: positive,
  maxAcceleration: positive,
  maxDeceleration: positive,
  maxLateralAcceleration: positive,
  maxAngularSpeed: positive,
  maxJerk: positive,
  maxAngularAcceleration: positive,
  maxCurvatureRate: positive,
  trackWidth: positive,
  reachDistance: nonNegative,
  arriveDistance: nonNegative,
  arriveAngle: angleSize,
  replanDistance: nonNegative,
  latency: nonNegative,
  useLanes,
  patience: nonNegative,
  priority: signed,
  makesWay: flag,
};

export const cover = record({
  width: positive,
  ...optionals({ polygon: ring, overlap: nonNegative, angle, headlands: wholeFrom(0) }),
});

export const settingKeys = {
  cover,
  curve: choice(CURVES),
  blend: choice(["polynomial", "trigonometric"]),
  closed: flag,
  route: flag,
  fairing: flag,
  traffic: flag,
  boundary: ring,
  timeLimit: positive,
  useLanes,
  sensing: record(optionals({ memory: positive, mapTolerance: nonNegative })),
};

export const robot = record(optionals(robotKeys));
export const waypoints = listOf("waypoints", waypoint);
export const obstacles = listOf("obstacles", obstacle);
