// ROS messages, of either dialect, in Fairway's words.

import * as z from "zod/mini";
import { runsOf } from "../../formats/grid.ts";
import { headingOf as yawOf } from "../../formats/readers/ros-pose.ts";
import type { MessageInput, ObstacleInput } from "../../model/input.ts";
import { checkCount, invalidInput, LIMITS } from "../../model/limits.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { listOf, positive, type Schema, signed, text, wanting, wholeFrom } from "../../model/schema/values.ts";
import { quote } from "../../model/suggest.ts";
import type { Placement } from "../../verify/pose.ts";
import { readForeign } from "../bridge.ts";

/** Occupancy runs from 0 to 100, and -1 is unknown. Up to this it is free, as for the map saver. */
const MOST_FREE = 25;

const header = z.object({ frame_id: text });
const position = z.object({ x: signed, y: signed });
const pose = z.object({ position, orientation: z.object({ x: signed, y: signed, z: signed, w: signed }) });
const poseStamped = z.object({ header, pose });
const covariant = z.object({ header, pose: z.object({ pose }) });
const odometry = z.extend(covariant, { twist: z.object({ twist: z.object({ linear: z.object({ x: signed }) }) }) });
const path = z.object({ header, poses: listOf("poses", poseStamped) });
const polygon = z.object({ header, polygon: z.object({ points: listOf("points", position) }) });
const occupancy = z.object({
  header,
  info: z.object({ resolution: positive, width: wholeFrom(1), height: wholeFrom(1), origin: pose }),
  data: wanting("a list of cells", z.custom<unknown[]>(Array.isArray)),
});

type RosPose = z.input<typeof pose>;

/** ROS 1 may begin a frame's name with a slash. */
export const plainFrame = (name: string): string => name.replace(/^\//, "");

function checkFrame(found: string, frame: string): Failure | undefined {
  if (plainFrame(found) === frame) return undefined;
  const named = found === "" ? "It names no frame" : `It is in the frame ${quote(found)}`;
  return invalidInput(`${named}, and Fairway plans in ${quote(frame)}. Transform it first, or change --frame.`);
}

const headingOf = ({ orientation: { x, y, z, w } }: RosPose) => yawOf(w, x, y, z);

function placementOf(from: RosPose): Placement | Failure {
  const heading = headingOf(from);
  if (heading !== undefined) return { x: from.position.x, y: from.position.y, heading };
  return invalidInput("Its orientation is all zeros, so it does not say which way the robot faces.");
}

/** Makes a reader that checks a message's form and frame before it translates. */
const framed =
  <T extends Schema & { _zod: { input: { header: { frame_id: string } } } }, Result>(
    schema: T,
    translate: (message: z.input<T>, frame: string) => Result | Failure,
  ) =>
  (input: unknown, frame: string): Result | Failure => {
    const read = readForeign(schema, input);
    if (isFailure(read)) return read;
    return checkFrame(read.value.header.frame_id, frame) ?? translate(read.value, frame);
  };

export const readPose = framed(covariant, (message) => placementOf(message.pose.pose));

/** Odometry's speed holds in any frame. Its pose counts only in the planner's own: any other drifts against the map. */
export function readOdometry(input: unknown, frame: string): { speed: number; at: Placement | Failure } | Failure {
  const read = readForeign(odometry, input);
  if (isFailure(read)) return read;
  return { speed: read.value.twist.twist.linear.x, at: readPose(input, frame) };
}

export const readGoal = framed(poseStamped, ({ pose: goal }): MessageInput => {
  const { x, y } = goal.position;
  return { type: "waypoints.set", waypoints: [{ id: "goal", x, y, heading: headingOf(goal) }] };
});

/** Only the last pose's heading counts: ROS 2 fills in an orientation that the publisher left out. */
export const readWaypoints = framed(path, ({ poses }, frame): MessageInput | Failure => {
  const strays = poses.map((item) => checkFrame(item.header.frame_id || frame, frame));
  const waypoints = poses.map(({ pose: item }, i) => {
    const { x, y } = item.position;
    return { x, y, heading: i === poses.length - 1 ? headingOf(item) : undefined };
  });
  return strays.find(Boolean) ?? { type: "waypoints.set", waypoints };
});

/** A topic holds one obstacle: a polygon, a wall of two points, a single point, or nothing. */
export const readObstacle = (topic: string) =>
  framed(polygon, (message): MessageInput => {
    const all = message.polygon.points.map(({ x, y }) => [x, y]);
    const points = all.filter(([x, y], i) => i === 0 || x !== all[0][0] || y !== all[0][1]);
    const shapes: ObstacleInput[] = [{ circle: { center: all[0], radius: 0 } }, { polyline: points }, { polygon: all }];
    const obstacles = all.length === 0 ? [] : [{ id: topic, ...shapes[Math.min(points.length, 3) - 1] }];
    return { type: "obstacles.set", group: topic, obstacles };
  });

export const readMap = framed(
  occupancy,
  ({ info: { width, height, resolution, origin }, data }): MessageInput | Failure => {
    const tooMany = checkCount(width * height, LIMITS.cells, "cells");
    if (tooMany) return tooMany;
    if (data.length !== width * height)
      return invalidInput(`It has ${data.length} cells, and not ${width} × ${height}.`);
    const row = new Uint8Array(width);
    const solidityOf = (index: number) => {
      for (let column = 0; column < width; column++) {
        const cell = data[index * width + column];
        row[column] = typeof cell === "number" && cell >= 0 && cell <= MOST_FREE ? 0 : 1;
      }
      return row;
    };
    const runs = runsOf(height, solidityOf, Uint8Array.of(0, 1));
    const corner = [origin.position.x, origin.position.y, headingOf(origin) ?? 0];
    // The resolution is a float32, in which 0.05 arrives as 0.05000000074505806.
    return {
      type: "map.set",
      map: { resolution: Number(resolution.toPrecision(7)), origin: corner, width, height, runs },
    };
  },
);
