// ROS messages, of either dialect, in Fairway's words.

import * as z from "zod/mini";
import { runsOf } from "../../formats/grid.ts";
import { headingOf as yawOf } from "../../formats/readers/ros-pose.ts";
import type { MessageInput, ObstacleInput } from "../../model/input.ts";
import { checkCount, invalidInput, LIMITS } from "../../model/limits.ts";
import type { Scan } from "../../model/message.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { listOf, positive, type Schema, signed, text, wanting, wholeFrom } from "../../model/schema/values.ts";
import { quote } from "../../model/suggest.ts";
import type { Placement } from "../../verify/pose.ts";
import { readForeign } from "../bridge.ts";
import { compose, type FrameTree, type Link, normalized, rotated, type Transform } from "./transforms.ts";

/** In radians. The beams of a laser that is tilted by more meet the floor, or pass over what stands on it. */
const MOST_TILT = 0.2;

/** Occupancy runs from 0 to 100, and -1 is unknown. Up to this it is free, as for the map saver. */
const MOST_FREE = 25;

const number = z.number();
const stamp = z.partial(z.object({ secs: number, nsecs: number, sec: number, nanosec: number }));
const header = z.object({ frame_id: text, stamp: z.optional(stamp) });
const position = z.object({ x: signed, y: signed, z: z.optional(signed) });
const orientation = z.object({ x: signed, y: signed, z: signed, w: signed });
const pose = z.object({ position, orientation });
const poseStamped = z.object({ header, pose });
const covariant = z.object({ header, pose: z.object({ pose }) });
const twist = z.object({ linear: z.object({ x: signed, y: z.optional(signed) }) });
const odometry = z.extend(covariant, { child_frame_id: z.optional(text), twist: z.object({ twist }) });
const path = z.object({ header, poses: listOf("poses", poseStamped) });
const polygon = z.object({ header, polygon: z.object({ points: listOf("points", position) }) });
const link = z.object({
  header,
  child_frame_id: text,
  transform: z.object({ translation: position, rotation: orientation }),
});
const tf = z.object({ transforms: listOf("transforms", link) });
const laserScan = z.object({
  header,
  angle_min: signed,
  angle_increment: signed,
  range_min: signed,
  range_max: positive,
  ranges: wanting("a list of ranges", z.custom<unknown[]>(Array.isArray)),
});
const occupancy = z.object({
  header,
  info: z.object({ resolution: positive, width: wholeFrom(1), height: wholeFrom(1), origin: pose }),
  data: wanting("a list of cells", z.custom<unknown[]>(Array.isArray)),
});

type RosPose = z.input<typeof pose>;

/** ROS 1 may begin a frame's name with a slash. */
export const plainFrame = (name: string): string => name.replace(/^\//, "");

/** What takes a pose from the frame that it is in to the planner's. Without a tree, no other frame will do. */
function mapping(found: string, frame: string, tree?: FrameTree): ((from: RosPose) => RosPose) | Failure {
  if (plainFrame(found) === frame) return (from) => from;
  const transform = found === "" ? undefined : tree?.lookUp(frame, plainFrame(found));
  if (transform && !isFailure(transform)) return (from) => compose(transform, spatial(from));
  const named = found === "" ? "It names no frame" : `It is in the frame ${quote(found)}`;
  const advice = transform ? transform.error.message : "Transform it first, or change --frame.";
  return invalidInput(`${named}, and Fairway plans in ${quote(frame)}. ${advice}`);
}

const headingOf = ({ orientation: { x, y, z, w } }: RosPose) => yawOf(w, x, y, z);

/** A quaternion of zeros stays one. */
const spatial = (from: RosPose): Transform => ({
  position: { ...from.position, z: from.position.z ?? 0 },
  orientation: headingOf(from) === undefined ? from.orientation : normalized(from.orientation),
});

export const placementOf = (from: Transform): Placement => ({
  x: from.position.x,
  y: from.position.y,
  heading: headingOf(from) ?? 0,
});

const oriented = (from: RosPose): Transform | Failure =>
  headingOf(from) === undefined
    ? invalidInput("Its orientation is all zeros, so it does not say which way the robot faces.")
    : spatial(from);

/** Makes a reader that checks a message's form and frame before it translates. */
const framed =
  <T extends Schema & { _zod: { input: { header: { frame_id: string } } } }, Result>(
    schema: T,
    translate: (
      message: z.input<T>,
      toFrame: (from: RosPose) => RosPose,
      frame: string,
      tree?: FrameTree,
    ) => Result | Failure,
  ) =>
  (input: unknown, frame: string, tree?: FrameTree): Result | Failure => {
    const read = readForeign(schema, input);
    if (isFailure(read)) return read;
    const toFrame = mapping(read.value.header.frame_id, frame, tree);
    return isFailure(toFrame) ? toFrame : translate(read.value, toFrame, frame, tree);
  };

export const readPose = framed(covariant, ({ header, pose }) => {
  const at = oriented(pose.pose);
  return isFailure(at) ? at : { at, stamp: header.stamp };
});

/** Odometry's speeds hold in any frame. Its pose is the robot's only in the planner's own: any other drifts against the map. */
export function readOdometry(input: unknown, frame: string) {
  const read = readForeign(odometry, input);
  if (isFailure(read)) return read;
  const { header, child_frame_id: base = "", pose, twist } = read.value;
  const { x: speed, y: sideSpeed = 0 } = twist.twist.linear;
  const inFrame = mapping(header.frame_id, frame);
  const stray = isFailure(inFrame) ? inFrame : undefined;
  return { speed, sideSpeed, base: plainFrame(base), stamp: header.stamp, at: oriented(pose.pose), stray };
}

export function readLinks(input: unknown): Link[] | Failure {
  const read = readForeign(tf, input);
  if (isFailure(read)) return read;
  const links = read.value.transforms.map(({ header, child_frame_id, transform }) => ({
    ...spatial({ position: transform.translation, orientation: transform.rotation }),
    parent: plainFrame(header.frame_id),
    child: plainFrame(child_frame_id),
    stamp: header.stamp,
  }));
  const bad = links.find((each) => headingOf(each) === undefined);
  return bad ? invalidInput(`The rotation of ${quote(bad.child)} is all zeros.`) : links;
}

export type LaserScan = z.input<typeof laserScan>;

export const readScan = (input: unknown) => readForeign(laserScan, input);

/**
 * rosbridge sends NaN and both infinities as null, so a beam that is too close to measure looks like one that met
 * nothing. It clears only if the user says that it may. Many drivers send 0 for no reading, and some `range_max` for no return.
 */
export function scanFrom(scan: LaserScan, laser: Transform, nullClears: boolean): Scan | Failure {
  const up = rotated(laser.orientation, { x: 0, y: 0, z: 1 }).z;
  if (Math.abs(up) < Math.cos(MOST_TILT)) return invalidInput(`The laser is tilted by over ${MOST_TILT} rad.`);
  const { range_min: least, range_max: rangeMax } = scan;
  const noReading = 2 * rangeMax;
  const ranges = scan.ranges.map((range) => {
    if (range === null || (typeof range === "number" && range >= rangeMax)) return nullClears ? null : noReading;
    return range === 0 ? noReading : (range as number);
  });
  const [angleMin, angleIncrement] = [scan.angle_min, scan.angle_increment].map((angle) => Math.sign(up) * angle);
  return { from: placementOf(laser), angleMin, angleIncrement, rangeMin: Math.max(0, least), rangeMax, ranges };
}

export const readGoal = framed(poseStamped, (message, toFrame): MessageInput => {
  const goal = toFrame(message.pose);
  const { x, y } = goal.position;
  return { type: "waypoints.set", waypoints: [{ id: "goal", x, y, heading: headingOf(goal) }] };
});

/** Only the last pose's heading counts: ROS 2 fills in an orientation that the publisher left out. */
export const readWaypoints = framed(path, ({ header, poses }, _, frame, tree): MessageInput | Failure => {
  const waypoints = [];
  for (const [i, item] of poses.entries()) {
    const toFrame = mapping(item.header.frame_id || header.frame_id, frame, tree);
    if (isFailure(toFrame)) return toFrame;
    const at = toFrame(item.pose);
    waypoints.push({ x: at.position.x, y: at.position.y, heading: i === poses.length - 1 ? headingOf(at) : undefined });
  }
  return { type: "waypoints.set", waypoints };
});

/** A topic holds one obstacle: a polygon, a wall of two points, a single point, or nothing. */
export const readObstacle = (topic: string) =>
  framed(polygon, (message, toFrame): MessageInput => {
    const all = message.polygon.points
      .map((corner) => toFrame({ position: corner, orientation: { x: 0, y: 0, z: 0, w: 1 } }).position)
      .map(({ x, y }) => [x, y]);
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
