// Scenarios and messages as a user types them. A parsed scenario or message is valid input too.

import type { Cover } from "./cover.ts";
import type { Changes, Envelope, Settings } from "./message.ts";
import type { RobotSettings } from "./robot.ts";
import type { Grid, Lane, LaneUse, ObstacleTraits, Scenario, Station, Waypoint, Zone } from "./scenario.ts";
import type { SimulationInput } from "./simulation.ts";

/** A place in metres, or in degrees where the scenario has an `origin`. */
export type PlaceInput = { readonly x: number; readonly y: number } | { readonly lat: number; readonly lon: number };

/** `[x, y]`, `{x, y}` or `{lat, lon}`. */
export type PointInput = readonly number[] | PlaceInput;

/** Radians, or degrees as in `"90deg"`. */
export type AngleInput = number | `${number}deg`;

/** The keys of a waypoint that can be written in several ways. */
export interface AimInput {
  readonly heading?: AngleInput;
  readonly face?: PointInput;
}

export type WaypointInput =
  readonly number[] | (PlaceInput & Partial<Omit<Waypoint, "x" | "y" | keyof AimInput>> & AimInput);

/** A station's id, or a station with keys that override its own. */
export type StationReference =
  string | ({ readonly station: string } & AimInput & Partial<Omit<Waypoint, keyof AimInput>>);

export type StationInput = PlaceInput & Omit<Station, "x" | "y" | keyof AimInput> & AimInput;
export type ShapeInput =
  | { readonly polygon: readonly PointInput[]; readonly holes?: readonly (readonly PointInput[])[] }
  | { readonly polyline: readonly PointInput[] }
  | { readonly circle: { readonly center: PointInput; readonly radius: number } };

export type ObstacleInput = Omit<ObstacleTraits, "velocity"> & {
  readonly id?: string;
  readonly group?: string;
  readonly velocity?: readonly number[];
} & ShapeInput;

/** A zone needs at least one of `maxSpeed`, `direction`, `cost` and `keep`. */
export interface ZoneInput extends Partial<Omit<Zone, "polygon" | "direction">> {
  readonly polygon: readonly PointInput[];
  readonly direction?: AngleInput;
}

export interface LaneInput extends Partial<Omit<Lane, "points">> {
  readonly points: readonly PointInput[];
}

export interface GridInput extends Omit<Grid, "origin"> {
  /** `[x, y, yaw]` of the outer corner of the bottom left cell. */
  readonly origin: readonly AngleInput[];
}

export interface RobotInput extends Omit<RobotSettings, "footprint" | "arriveAngle"> {
  readonly arriveAngle?: AngleInput;
  readonly footprint?: readonly PointInput[];
}

export interface CoverInput extends Omit<Cover, "polygon" | "angle"> {
  readonly polygon?: readonly PointInput[];
  readonly angle?: AngleInput;
}

export interface MissionInput {
  readonly cover?: CoverInput;
  readonly robot?: RobotInput;
  readonly waypoints?: readonly (WaypointInput | StationReference)[];
  readonly closed?: boolean;
}

export interface SettingsInput extends Partial<Omit<Settings, "boundary" | "cover">> {
  readonly cover?: CoverInput;
  readonly boundary?: readonly PointInput[];
}

export interface ScenarioInput extends MissionInput, SettingsInput, Pick<Scenario, "description"> {
  readonly version?: 1;
  readonly map?: GridInput;
  readonly obstacles?: readonly ObstacleInput[];
  readonly zones?: readonly ZoneInput[];
  readonly stations?: readonly StationInput[];
  readonly lanes?: readonly LaneInput[];
  readonly robots?: readonly (MissionInput & { readonly id?: string; readonly useLanes?: LaneUse })[];
  readonly simulation?: SimulationInput;
  readonly events?: readonly (MessageInput & { readonly time: number })[];
}

export type ScanInput =
  | {
      readonly from: PlaceInput & { readonly heading: AngleInput };
      readonly angleMin: AngleInput;
      readonly angleIncrement: AngleInput;
      readonly rangeMin?: number;
      readonly rangeMax: number;
      readonly ranges: readonly (number | null)[];
    }
  | { readonly from: PlaceInput & { readonly heading?: AngleInput }; readonly points: readonly PointInput[] };

export type MessageInput = Envelope &
  (
    | { readonly type: "scenario.set"; readonly scenario: ScenarioInput }
    | { readonly type: "settings.set"; readonly settings: Changes<SettingsInput> }
    | { readonly type: "map.set"; readonly map: GridInput | null }
    | { readonly type: "waypoints.set"; readonly waypoints: readonly (WaypointInput | StationReference)[] }
    | { readonly type: "waypoint.set"; readonly waypoint: WaypointInput | StationReference; readonly index?: number }
    | { readonly type: "waypoint.remove" | "obstacle.remove" | "zone.remove"; readonly id: string }
    | { readonly type: "station.remove"; readonly id: string }
    | { readonly type: "lane.remove"; readonly id: string }
    | { readonly type: "obstacle.set"; readonly obstacle: ObstacleInput }
    | { readonly type: "obstacles.set"; readonly group: string; readonly obstacles: readonly ObstacleInput[] }
    | { readonly type: "zone.set"; readonly zone: ZoneInput }
    | { readonly type: "station.set"; readonly station: StationInput }
    | { readonly type: "lane.set"; readonly lane: LaneInput }
    | { readonly type: "robot.set"; readonly robot: Changes<RobotInput> }
    | { readonly type: "robot.remove" }
    | ({ readonly type: "scan"; readonly sensor?: string } & ScanInput)
    | ({
        readonly type: "pose";
        readonly heading: AngleInput;
        readonly speed?: number;
        readonly sideSpeed?: number;
        readonly acceleration?: number;
        readonly following?: number;
      } & PlaceInput)
  );
