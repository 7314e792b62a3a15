// QGroundControl's .plan: a mission and its fences, in JSON.
import type { Point } from "../../geometry/point.ts";
import { type Content, type ReadContext, warn } from "../content.ts";
import { project } from "../places.ts";
import { counted, quote, refuse } from "../refusal.ts";
import { asFields, asNumber, asNumbers, asPositive, each, expected, type Fields, isFields } from "../syntax/data.ts";
import { type Fence, fenced, type MissionItem, waypointsOf } from "./mission.ts";

function itemsOf(value: unknown, path: string): MissionItem[] {
  const item = asFields(value, path);
  if (item.type === "ComplexItem") {
    const { TransectStyleComplexItem: survey, complexItemType } = item;
    if (!isFields(survey))
      refuse(
        `${path} is a ${quote(complexItemType)} pattern, which stores no waypoints. Replace it with waypoints or a survey.`,
      );
    return each(survey.Items, `${path}.TransectStyleComplexItem.Items`, itemsOf).flat();
  }
  const optional = (param: unknown, at: string) => (param === null ? Number.NaN : asNumber(param, at));
  // Older files keep the position apart from the four parameters.
  const params = [
    ...each(item.params, `${path}.params`, optional),
    ...each(item.coordinate ?? [], `${path}.coordinate`, optional),
  ];
  if (params.length < 6) expected("a list of 7 numbers", item.params, `${path}.params`);
  const [command, frame] = ["command", "frame"].map((key) => asNumber(item[key], `${path}.${key}`));
  return [{ command, frame, params, name: path }];
}

function placeIn(value: unknown, path: string, context: ReadContext): Point {
  const [lat, lon] = asNumbers(value, path, 2);
  return project(context, { lat, lon }, path);
}

function fencesOf({ polygons = [], circles = [], polygon }: Fields, context: ReadContext): Fence[] {
  const ringOf = (value: unknown, path: string) => each(value, path, (corner, at) => placeIn(corner, at, context));
  const inclusionOf = ({ inclusion }: Fields, path: string) =>
    typeof inclusion === "boolean" ? inclusion : expected("true or false", inclusion, `${path}.inclusion`);
  const rings = each(polygons, "geoFence.polygons", (value, path) => {
    const fence = asFields(value, path);
    return { inclusion: inclusionOf(fence, path), ring: ringOf(fence.polygon, `${path}.polygon`) };
  });
  const discs = each(circles, "geoFence.circles", (value, path) => {
    const fence = asFields(value, path);
    const { center, radius } = asFields(fence.circle, `${path}.circle`);
    return {
      inclusion: inclusionOf(fence, path),
      center: placeIn(center, `${path}.circle.center`, context),
      radius: asPositive(radius, `${path}.circle.radius`),
    };
  });
  // The first version of the format has a single fence.
  const only = ringOf(polygon ?? [], "geoFence.polygon");
  return [...(only.length > 0 ? [{ inclusion: true, ring: only }] : []), ...rings, ...discs];
}

export function read({ fileType, mission, geoFence, rallyPoints }: Fields, context: ReadContext): Content {
  if (fileType !== "Plan") expected('"Plan"', fileType, "fileType");
  const { plannedHomePosition: home, items } = asFields(mission, "mission");
  const launch =
    Array.isArray(home) && (home[0] || home[1])
      ? () => placeIn(home.slice(0, 2), "mission.plannedHomePosition", context)
      : undefined;
  const waypoints = waypointsOf(each(items, "mission.items", itemsOf).flat(), launch, context);
  const rally = isFields(rallyPoints) && Array.isArray(rallyPoints.points) ? rallyPoints.points.length : 0;
  if (rally > 0) warn(context, "skipped", `Skipped ${counted(rally, "rally point")}.`);
  const fences = fencesOf(asFields(geoFence ?? {}, "geoFence"), context);
  return { format: "QGroundControl plan", waypoints, ...fenced(fences) };
}
