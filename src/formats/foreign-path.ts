// A path that some other program made, in one form for every format.
import type { Point } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import type { Detected } from "./detect.ts";
import type { PathPoint } from "./poses.ts";
import { readSpans } from "./readers/pathplanner.ts";
import { readPlan } from "./readers/plan.ts";
import { posesOf } from "./readers/ros-pose.ts";
import { readOrder } from "./readers/vda5050.ts";
import { refuse } from "./refusal.ts";
import { asFields, asNumber, asPoint, each, isFields } from "./syntax/data.ts";

export interface DrivePoint extends PathPoint {
  /** Negative in reverse. */
  readonly speed?: number;
  /** Whether the line to here is driven backwards, in a file with no headings or speeds to show it. */
  readonly reverse?: boolean;
  readonly time?: number;
  readonly curvature?: number;
}

export interface ForeignPath {
  /** The exact path. Without it, the path is the straight lines between `points`. */
  readonly spans?: readonly CappedSpan[];
  /** The same path as a holonomic robot drives it, from a file that serves both kinds. */
  readonly holonomic?: readonly Span[];
  readonly points: readonly DrivePoint[];
  /** A plan that is at its goal already has no spans, and only this waypoint's id says where it stands. */
  readonly goal?: unknown;
}

export interface CappedSpan extends Span {
  /** The speed that an order allows on this span. */
  readonly maxSpeed?: number;
}

/** `[x, y]`, or `{x, y}` with perhaps a heading, speed and time. */
function drivePointOf(value: unknown, path: string): DrivePoint {
  const at: Point = asPoint(value, path);
  if (!isFields(value)) return { at };
  const [heading, speed, time, curvature] = ["heading", "speed", "time", "curvature"].map((key) =>
    value[key] === undefined ? undefined : asNumber(value[key], `${path}.${key}`),
  );
  return { at, heading, speed, time, curvature };
}

/** The path in a plan, a ROS path, a VDA 5050 order or a plain list of points. */
export function pathOfData(found: Detected): ForeignPath {
  if (found.kind === "plan") {
    const { trajectory, waypoints } = found.fields;
    const goal = each(waypoints ?? [], "waypoints", asFields).at(-1)?.id;
    return { spans: readPlan(found.fields), points: each(trajectory ?? [], "trajectory", drivePointOf), goal };
  }
  if (found.kind === "pathplanner") return readSpans(found.fields);
  if (found.kind === "vda5050") return readOrder(found.fields);
  if (found.kind === "ros-path") return { points: posesOf(found.fields) };
  if (found.kind === "value" && Array.isArray(found.value)) return { points: each(found.value, "path", drivePointOf) };
  refuse(
    "This holds no path. Give a Fairway plan, a ROS path, a VDA 5050 order, a PathPlanner path, a table or a list of points.",
  );
}
