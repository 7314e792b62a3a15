// A scenario after parsing. It has one spelling for everything, and is itself a valid scenario file.

import type { Point } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import type { Cover } from "./cover.ts";
import type { Message } from "./message.ts";
import type { RobotSettings } from "./robot.ts";
import type { SimulationSettings } from "./simulation.ts";

export const CURVES = ["conic", "circular", "osculating", "hybrid", "tension"] as const;

export type CurveName = (typeof CURVES)[number];

/** How the `hybrid` curve fades from one cubic to the other. */
export type Blend = "polynomial" | "trigonometric";

export type Shape =
  | { readonly polygon: Ring; readonly holes?: readonly Ring[] }
  | { readonly polyline: readonly Point[] }
  | { readonly circle: { readonly center: Point; readonly radius: number } };

/** What an obstacle may say besides its shape and its names. */
export interface ObstacleTraits {
  /** It is expected to go, so a live robot may wait for it. */
  readonly temporary?: boolean;
  /** It is removed this many seconds after it was last set. */
  readonly ttl?: number;
  /** A gap of its own, added to the robot's. */
  readonly margin?: number;
  /** In m/s. It moves on like this from the time of the message that set it. */
  readonly velocity?: Point;
}

export type Obstacle = Shape & ObstacleTraits & { readonly id: string; readonly group?: string };

export const isTemporary = ({ temporary, ttl, velocity }: ObstacleTraits): boolean =>
  temporary === true || ttl !== undefined || velocity !== undefined;

/** The outlines of what scans have seen are obstacles of this group, and their ids start so. */
export const SENSED_GROUP = "sensed:outlines";
export const SENSED_PREFIX = "sensed:";

export const isSensed = ({ group }: Obstacle): boolean => group === SENSED_GROUP;

export interface Sensing {
  /** The seconds for which something is remembered after it was last seen. */
  readonly memory?: number;
  /** A return this near something known, and somewhat further at long range, adds nothing. */
  readonly mapTolerance?: number;
}

export const DEFAULT_SENSING = { memory: 60, mapTolerance: 0.15 } as const;

/** Rules that hold while the robot's origin is inside. */
export interface Zone {
  readonly id: string;
  readonly polygon: Ring;
  /** `NO_SPEED_LIMIT` if none was given. */
  readonly maxSpeed: number;
  /** Travel is never more than a quarter turn from this angle. */
  readonly direction?: number;
  /** Time spent here counts so many times in choosing a way. */
  readonly cost?: number;
  /** The side of the zone's middle that the body keeps to, along the zone's length. */
  readonly keep?: "right" | "left";
}

/** In m/s: the largest speed that input may hold. */
export const NO_SPEED_LIMIT = 1e8;

/** A line to drive along. Lanes are joined where they share a point. */
export interface Lane {
  readonly id: string;
  readonly points: readonly Point[];
  /** It is driven only from its first point to its last. */
  readonly oneWay?: boolean;
  readonly maxSpeed?: number;
}

export const LANE_USES = ["prefer", "only", "never"] as const;

export type LaneUse = (typeof LANE_USES)[number];

export interface Grid {
  readonly resolution: number;
  /** The outer corner of the bottom left cell, and the grid's turn about it. */
  readonly origin: readonly [x: number, y: number, yaw: number];
  readonly width: number;
  readonly height: number;
  /** Counts of free and solid cells in turn, free first, row after row from the bottom left. */
  readonly runs: readonly number[];
}

/** By any way, on the line alone, or on the line wherever that is clear. */
export const LEGS = ["free", "straight", "follow"] as const;

export interface Waypoint {
  readonly id: string;
  readonly x: number;
  readonly y: number;
  readonly tolerance?: number;
  readonly heading?: number;
  /** For a holonomic robot: a point to face along the leg that leads here. */
  readonly face?: Point;
  readonly approach?: number;
  readonly stop?: boolean;
  /** For the `tension` curve: how hard it is pulled into this waypoint. */
  readonly tension?: number;
  /** For the `tension` curve: how taut the leg that leaves this waypoint is. */
  readonly legTension?: number;
  /** How to get here from the waypoint before. */
  readonly leg?: (typeof LEGS)[number];
  /** The first so many metres after it lead straight back out, against its heading. */
  readonly depart?: number;
  /** A limit on the leg that leads here. */
  readonly maxSpeed?: number;
  /** Seconds at rest here. */
  readonly wait?: number;
  /** Any JSON. It comes back in the plan. */
  readonly actions?: unknown;
  /** The station that it follows. */
  readonly station?: string;
  /** The keys that it has from its station, and that change with it. */
  readonly inherited?: readonly string[];
}

/** A named place: a waypoint that is not visited until one refers to it. */
export type Station = Omit<Waypoint, "station" | "inherited">;

/** Whether the robot must come to rest there. */
export const isStop = ({ stop, wait, depart }: Waypoint): boolean => Boolean(stop || wait || depart);

/** Whether the leg that leads there is tied to its line. */
export const hasLine = ({ leg = "free" }: Waypoint): boolean => leg !== "free";

export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  /** Negative in reverse. */
  readonly speed: number;
  /** For a holonomic robot: its speed to the left. */
  readonly sideSpeed?: number;
  /** In place of `sideSpeed`, as in a trajectory: the direction of travel, along which `speed` then is. */
  readonly course?: number;
  /** The rate of change of `speed`. Only a robot with a `maxJerk` needs it. */
  readonly acceleration?: number;
}

/** The size of a pose's velocity. */
export const groundSpeed = ({ speed, sideSpeed = 0 }: Pick<Pose, "speed" | "sideSpeed">): number =>
  Math.hypot(speed, sideSpeed);

/** One robot and its waypoints. */
export interface Mission {
  readonly robot: RobotSettings;
  readonly waypoints: readonly Waypoint[];
  readonly closed: boolean;
  /** An area to sweep, after the first waypoint and before the others. */
  readonly cover?: Cover;
}

export interface Scenario extends Mission {
  readonly version: 1;
  readonly name?: string;
  readonly description?: string;
  readonly boundary?: Ring;
  readonly map?: Grid;
  readonly obstacles: readonly Obstacle[];
  readonly zones: readonly Zone[];
  readonly stations?: readonly Station[];
  readonly lanes?: readonly Lane[];
  readonly useLanes?: LaneUse;
  readonly curve: CurveName;
  readonly blend?: Blend;
  readonly route: boolean;
  readonly fairing: boolean;
  /** Live robots are kept apart. */
  readonly traffic?: boolean;
  readonly origin?: { readonly lat: number; readonly lon: number };
  readonly timeLimit: number;
  readonly sensing?: Sensing;
  readonly robots: readonly (Mission & { readonly id: string })[];
  readonly simulation?: SimulationSettings;
  readonly events: readonly (Message & { readonly time: number })[];
}

export const positionOf = ({ x, y }: { readonly x: number; readonly y: number }): Point => [x, y];

export const DEFAULT_SETTINGS = { curve: "conic", closed: false, route: true, fairing: true, timeLimit: 5 } as const;

export const EMPTY_SCENARIO: Scenario = {
  version: 1,
  ...DEFAULT_SETTINGS,
  robot: {},
  waypoints: [],
  obstacles: [],
  zones: [],
  robots: [],
  events: [],
};
