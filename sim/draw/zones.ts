// Each rule of a zone has a pattern of its own, so that a zone with several shows them all.
import { add, bearing, dot, leftOf, type Point, scale, subtract } from "../../src/geometry/point.ts";
import type { Scenario, Zone } from "../../src/model/scenario.ts";
import { lengthwise } from "../../src/search/zones/regions.ts";
import { visibleBox } from "../model/camera.ts";
import { boxOf, centreOf, cornersOf, covers } from "../model/shapes.ts";
import { limitOf, rulesText } from "../model/zones.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

/** In pixels. */
const ARROW_SPACING = 48;
const HATCH_SPACING = 10;
const NARROWEST_OUTLINED = 18;
/** Among more zones than this, as a speed mask gives, a narrow one is only tinted. */
const FEW = 20;

const DIAGONAL: Point = [Math.SQRT1_2, Math.SQRT1_2];

/** Places in a zone by their offsets from its first corner, along an axis and to the left of it. */
function axesOf({ camera }: Painter, { polygon }: Zone, axis: Point) {
  const measure = (unit: Point) => {
    const range = (points: readonly Point[]) => {
      const offsets = points.map((point) => dot(subtract(point, polygon[0]), unit));
      return [offsets.reduce((a, b) => Math.min(a, b)), offsets.reduce((a, b) => Math.max(a, b))];
    };
    const [[from, to], [firstSeen, lastSeen]] = [range(polygon), range(cornersOf(visibleBox(camera, 10)))];
    return {
      share: (share: number) => from + share * (to - from),
      seen: [Math.max(from, firstSeen), Math.min(to, lastSeen)],
      /** Evenly over the zone, about so many pixels apart, but only those in view. */
      spread(pixels: number): number[] {
        const step = (to - from) / Math.max(1, Math.round(((to - from) * camera.scale) / pixels));
        const first = Math.max(0, Math.floor((firstSeen - from) / step));
        const length = Math.round((Math.min(to, lastSeen) - from) / step) - first;
        return Array.from({ length }, (_, i) => from + (first + i + 0.5) * step);
      },
    };
  };
  const place = (along: number, left: number) => add(polygon[0], add(scale(axis, along), scale(leftOf(axis), left)));
  return { along: measure(axis), across: measure(leftOf(axis)), place };
}

function drawHatch(painter: Painter, zone: Zone): void {
  const { along, across, place } = axesOf(painter, zone, DIAGONAL);
  const lines = across.spread(HATCH_SPACING).map((left) => along.seen.map((end) => place(end, left)));
  painter.inside(zone.polygon, () => painter.lines(lines, { stroke: faded(painter.colours.cost, 0.35) }));
}

/** Arrows all over a one-way zone. One with sides has a middle line, and on each side the arrows of those that keep to it. */
function drawFlow(painter: Painter, zone: Zone): void {
  const axis = lengthwise(zone.polygon);
  const { along, across, place } = axesOf(painter, zone, axis);
  const style = { stroke: faded(painter.colours.flow, 0.75), width: 1.5 };
  const forward = bearing([0, 0], axis);
  const rows = zone.keep ? [0.25, 0.75].map(across.share) : across.spread(ARROW_SPACING);
  rows.forEach((left, row) => {
    const heading = zone.direction ?? forward + ((row === 0) === (zone.keep === "right") ? 0 : Math.PI);
    const places = along.spread(ARROW_SPACING).map((offset) => place(offset, left));
    for (const at of places) if (covers(zone, at)) painter.chevron(at, heading, style);
  });
  if (!zone.keep) return;
  const middle = along.seen.map((end) => place(end, across.share(0.5)));
  painter.inside(zone.polygon, () => painter.lines([middle], { ...style, dash: [10, 8] }));
}

const hasFlow = ({ direction, keep }: Zone): boolean => direction !== undefined || keep !== undefined;

function colourOf({ colours }: Painter, zone: Zone): string {
  if (limitOf(zone) !== undefined) return colours.zone;
  return hasFlow(zone) ? colours.flow : colours.cost;
}

function isOutlined({ camera }: Painter, zone: Zone, zones: readonly Zone[]): boolean {
  const [minX, minY, maxX, maxY] = boxOf(zone);
  return zones.length <= FEW || Math.min(maxX - minX, maxY - minY) * camera.scale >= NARROWEST_OUTLINED;
}

export function drawZones(painter: Painter, { zones }: Scenario): void {
  for (const zone of zones) {
    if (!painter.sees(boxOf(zone))) continue;
    const colour = colourOf(painter, zone);
    const outline = isOutlined(painter, zone, zones) && { stroke: colour, dash: [8, 5] };
    painter.shape(zone, { fill: faded(colour, outline ? 0.08 : 0.16), ...outline });
    if (zone.cost !== undefined) drawHatch(painter, zone);
    if (hasFlow(zone)) drawFlow(painter, zone);
  }
}

export function labelZones(painter: Painter, { zones }: Scenario): void {
  for (const zone of zones) {
    const [box, text] = [boxOf(zone), rulesText(zone)];
    if (text && isOutlined(painter, zone, zones))
      painter.label(text, [centreOf(box)[0], box[3]], colourOf(painter, zone), 3);
  }
}
