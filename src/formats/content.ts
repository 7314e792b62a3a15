// What every reader is given, and what it gives back.

import type { Ring } from "../geometry/ring.ts";
import type { Geographic } from "../model/geo.ts";
import type { Warning } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Grid, Lane, Obstacle, Station, Waypoint, Zone } from "../model/scenario.ts";

export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Fetches a file that this one refers to, by a path that is absolute or starts in this file's folder. */
  readonly open?: (path: string) => Promise<Uint8Array>;
  /** For this file alone. */
  readonly options?: ReadOptions;
}

/** What only some kinds of file take. */
export interface FileOptions {
  /** The layers to read from a drawing, in any case; `*` stands for any text. By default, all. */
  readonly layers?: readonly string[];
  /** The unit of length of a drawing, where the file's own is wrong or missing. */
  readonly units?: "mm" | "cm" | "m" | "in" | "ft";
  /** What the outermost polygons of a GeoJSON or KML file are, unless they say. By default, fields to stay inside. */
  readonly polygons?: "fields" | "obstacles";
  /** The level of an Open-RMF building, or the layout of a LIF file, by name. */
  readonly level?: string;
  /** Whose lanes to read: a LIF vehicle type, or the number of an Open-RMF graph. By default, everyone's. */
  readonly fleet?: string;
  /** A speed mask's limit is `base` + `multiplier` × its occupancy. By default 100 and −1, as in Nav2's examples. */
  readonly base?: number;
  readonly multiplier?: number;
  /** The unit of that limit. By default, per cent of the robot's `maxSpeed`. */
  readonly speedUnit?: "percent" | "m/s";
}

export interface ReadOptions extends FileOptions {
  /** The main file's waypoints will not be used, so a line in it that may be a route or a wall is a wall. */
  readonly floorOnly?: boolean;
  /** What a file is to be taken as, where nothing else says. */
  readonly role?: FileRole;
  readonly chooser?: OptionChooser;
}

export type ChoiceKey = keyof FileOptions | "role";

/** A form in which the options are chosen, where there is no command line. */
export interface OptionChooser {
  /** The file takes this option. `values` are those that it holds, such as its layers. */
  offer(key: ChoiceKey, values: readonly string[]): void;
  /** What advice calls the option. */
  spell(key: ChoiceKey, value?: string): string;
}

export interface Remarks {
  readonly warnings: readonly Warning[];
  /** For people: what each file held, and how large it is in metres. */
  readonly notes: readonly string[];
}

/** What a file was asked for as. */
export type FileRole = "map" | "waypoints";

/** What all the files of one scenario share while they are read. */
export interface ReadState {
  /** Until a scenario gives one, the first place that a file names becomes the origin. */
  origin?: Geographic;
  /** The scenario's robot's, for limits that are a share of it. */
  maxSpeed?: number;
  /** Whether it is, for files that say both how to face and how to travel. */
  isHolonomic?: boolean;
  /** How many places have been read as latitude and longitude. */
  places: number;
  readonly warnings: Warning[];
  readonly notes: string[];
  /** The areas that files mark for work, such as lawns. One is empty if its file marks none of its floor. */
  readonly areas: Ring[];
  /** The kinds of file read so far. */
  readonly kinds: Set<string>;
}

export const newReadState = (origin?: Geographic): ReadState => ({
  origin,
  places: 0,
  areas: [],
  warnings: [],
  notes: [],
  kinds: new Set(),
});

export interface ReadContext {
  readonly file: SourceFile;
  readonly options: ReadOptions;
  readonly role?: FileRole;
  readonly state: ReadState;
}

export function warn({ file, state }: ReadContext, code: string, message: string): void {
  state.warnings.push({ code, message: `${file.name}: ${message}` });
}

export function note({ file, state }: ReadContext, message: string): void {
  state.notes.push(`${file.name}: ${message}`);
}

export const offer = ({ options }: ReadContext, key: ChoiceKey, values: readonly string[] = []): void =>
  options.chooser?.offer(key, values);

/** An option as advice names it: as its flag, unless it is chosen in a form. */
export const spelt = ({ options }: ReadContext, flag: string, key: ChoiceKey, value?: string): string =>
  options.chooser?.spell(key, value) ?? flag;

/** A limit that a file gives as a share of the robot's top speed. */
export const shareOfSpeed = ({ state }: ReadContext, share: number): number =>
  Number((share * resolveRobot({ maxSpeed: state.maxSpeed }).maxSpeed).toPrecision(12));

export type FileWaypoint = Omit<Waypoint, "id"> & { readonly id?: string };

/** The part of a scenario that a file holds, in metres from the shared origin. */
export interface Content {
  /** What kind of file it was, for the user. */
  readonly format: string;
  readonly boundary?: Ring;
  readonly map?: Grid;
  /** The grid only marks cells of a floor, and says nothing of what lies beyond its edges. */
  readonly isMask?: boolean;
  /** Its solids are fences, which narrow a floor and do not describe one. */
  readonly isFence?: boolean;
  readonly obstacles?: readonly Obstacle[];
  readonly zones?: readonly Zone[];
  readonly lanes?: readonly Lane[];
  readonly stations?: readonly Station[];
  readonly waypoints?: readonly FileWaypoint[];
  readonly closed?: boolean;
}
