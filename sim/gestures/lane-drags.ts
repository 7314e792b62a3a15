// The edits of a drag on a lane. `scenario` is as it was when the drag began.
import { add, type Point, subtract } from "../../src/geometry/point.ts";
import type { Message } from "../../src/model/message.ts";
import type { Lane, Scenario } from "../../src/model/scenario.ts";
import { type Camera, rounded } from "../model/camera.ts";
import type { Handle } from "../model/handles.ts";
import { isSamePoint, lineOf, snapToSite } from "../model/lanes.ts";
import { moved } from "../model/shapes.ts";

const withPoints = (lane: Lane, points: readonly Point[]): Message => ({ type: "lane.set", lane: { ...lane, points } });

const without = ({ lanes = [], stations }: Scenario, left: readonly Lane[]) => ({
  lanes: lanes.filter((lane) => !left.includes(lane)),
  stations,
});

/** A point that lanes share moves in all of them, so that they stay joined. */
export function pullLane(scenario: Scenario, lane: Lane, handle: Handle, to: Point, camera: Camera): Message[] {
  const isHeld = (point: Point) => isSamePoint(point, handle.at);
  const pulled = handle.role === "vertex" ? (scenario.lanes ?? []).filter(({ points }) => points.some(isHeld)) : [lane];
  const place = snapToSite(without(scenario, pulled), to, camera.scale) ?? rounded(camera, to);
  if (handle.role === "midpoint") return [withPoints(lane, lane.points.toSpliced(handle.vertex[1], 0, place))];
  // A lane that would be left with no length holds them all back.
  const collapses = pulled.some(({ points }) => points.every((point) => isHeld(point) || isSamePoint(point, place)));
  const moveHeld = (point: Point) => (isHeld(point) && !collapses ? place : point);
  return pulled.map((each) => withPoints(each, each.points.map(moveHeld)));
}

/** A whole lane leaves its junctions, and snaps by either end. */
export function carryLane(scenario: Scenario, lane: Lane, by: Point, camera: Camera): Message {
  const others = without(scenario, [lane]);
  const snaps = [lane.points[0], lane.points[lane.points.length - 1]].flatMap((end) => {
    const place = snapToSite(others, add(end, by), camera.scale);
    return place ? [subtract(place, end)] : [];
  });
  return withPoints(lane, moved(lineOf(lane), snaps[0] ?? rounded(camera, by)).polyline);
}
