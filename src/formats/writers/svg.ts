// A picture of a plan in its world, or of where planning failed.

import { endHeading, headingAt, pointAt, startHeading } from "../../geometry/bezier.ts";
import { type Box, boxAround } from "../../geometry/box.ts";
import { flatten } from "../../geometry/flatten.ts";
import { advance, distance, type Point } from "../../geometry/point.ts";
import { endOf, isPivot, type Span, startOf } from "../../geometry/span.ts";
import type { Plan, PlanError, PlanResult } from "../../model/plan.ts";
import { type Body, outerRadius, resolveRobot } from "../../model/robot.ts";
import { isStop, positionOf, type Scenario, type Waypoint } from "../../model/scenario.ts";
import { outermostPoints, ringOfBox } from "../extent.ts";
import { drawCover } from "./svg-cover.ts";
import { circleData, element, lineData, ringData, type Viewport, viewOf } from "./svg-shapes.ts";
import { drawLanes, drawStations } from "./svg-site.ts";
import { COLOURS, label, labelBeside, stroked, title } from "./svg-style.ts";
import { drawWorld } from "./svg-world.ts";

const MOST_LABELS = 40;
const MOST_OUTLINES = 400;
const CAPTION_COLUMNS = 105;

const traced = (span: Span, tolerance: number): Point[] => [startOf(span), ...flatten(span, tolerance).map(endOf)];

function bodyData(view: Viewport, { radius, footprint }: Body, at: Point, heading: number): string {
  if (!footprint) return circleData(view, at, radius) + lineData(view, [at, advance(at, heading, radius)]);
  return ringData(
    view,
    footprint.map(([ahead, left]) => advance(advance(at, heading, ahead), heading + Math.PI / 2, left)),
  );
}

/** The body at even steps along the path. */
function outlinesAlong(view: Viewport, body: Body, plan: Plan): string[] {
  const step = Math.max(outerRadius(body) / 2, plan.length / MOST_OUTLINES);
  const outlines: string[] = [];
  let since = 0;
  for (const span of plan.spans) {
    if (isPivot(span)) {
      for (const part of [0, 0.25, 0.5, 0.75, 1])
        outlines.push(bodyData(view, body, startOf(span), span.heading + part * span.turn));
      continue;
    }
    for (const piece of flatten(span, 1 / view.pixelsPerMetre)) {
      const length = distance(startOf(piece), endOf(piece));
      for (since += length; since >= step; since -= step) {
        const t = 1 - (since - step) / length;
        outlines.push(bodyData(view, body, pointAt(piece, t), headingAt(piece, t)));
      }
    }
  }
  return outlines;
}

function drawPlan(view: Viewport, body: Body, plan: Plan): string[] {
  const [first, last] = [plan.spans[0], plan.spans.at(-1)];
  if (!last) return [];
  const data = (spans: readonly Span[]) =>
    spans.map((span) => lineData(view, traced(span, 0.05 / view.pixelsPerMetre))).join("");
  const [forwards, backwards] = [false, true].map((gear) =>
    data(plan.spans.filter((span) => Boolean(span.reverse) === gear)),
  );
  const pen = { fill: "none", stroke: COLOURS.path };
  const swept =
    body.footprint || plan.spans.some(({ facing }) => facing)
      ? { d: outlinesAlong(view, body, plan).join(""), opacity: 0.3, "stroke-width": 1 }
      : { d: forwards + backwards, opacity: 0.16, "stroke-width": 2 * body.radius * view.pixelsPerMetre };
  const ends =
    bodyData(view, body, startOf(first), startHeading(first)) + bodyData(view, body, endOf(last), endHeading(last));
  return [
    element("path", { ...pen, ...swept }),
    element("path", { ...pen, d: ends, "stroke-width": 1.25 }),
    element("path", { ...pen, id: "path", d: forwards, "stroke-width": 2.25 }),
    element("path", { ...pen, id: "reverse", d: backwards, "stroke-width": 2.25, stroke: COLOURS.reverse }),
  ];
}

function drawWaypoint(view: Viewport, waypoint: Waypoint, labelled: boolean): string {
  const { id, tolerance, heading, face, wait } = waypoint;
  const at = positionOf(waypoint);
  const [x, y] = view.place(at);
  const dot = { cx: x, cy: y, r: labelled ? 4.5 : 1.25, fill: isStop(waypoint) ? COLOURS.text : COLOURS.waypoint };
  const marks = [element("circle", { ...dot, stroke: labelled ? COLOURS.floor : "none" }, title(id))];
  if (!labelled) return marks[0];
  if (tolerance)
    marks.unshift(stroked(circleData(view, at, tolerance), COLOURS.waypoint, 1, { "stroke-dasharray": "3 4" }));
  if (face) {
    const sight = lineData(view, [at, face]) + circleData(view, face, 4 / view.pixelsPerMetre);
    marks.unshift(stroked(sight, COLOURS.waypoint, 1, { "stroke-dasharray": "2 3" }));
  }
  if (heading !== undefined) {
    const tip = advance(at, heading, 24 / view.pixelsPerMetre);
    const [left, right] = [2.6, -2.6].map((turn) => advance(tip, heading + turn, 8 / view.pixelsPerMetre));
    marks.unshift(stroked(lineData(view, [at, tip]) + lineData(view, [left, tip, right]), COLOURS.waypoint, 2));
  }
  return marks.join("") + labelBeside(view, wait ? `${id} · ${wait} s` : id, x, y - 8, COLOURS.waypoint);
}

function drawFailure(view: Viewport, { at, nearestFree }: PlanError): string[] {
  if (!at) return [];
  const ring = (center: Point, pixels: number) => circleData(view, center, pixels / view.pixelsPerMetre);
  const wayOut =
    nearestFree && stroked(lineData(view, [at, nearestFree]) + ring(nearestFree, 4), COLOURS.failure, 1.25);
  return [stroked(ring(at, 13), COLOURS.failure, 2.5, { id: "failure" }), ...(wayOut ? [wayOut] : [])];
}

function drawScale(view: Viewport): string {
  const decade = 10 ** Math.floor(Math.log10(160 / view.pixelsPerMetre));
  const metres = decade * ([5, 2].find((factor) => factor * decade * view.pixelsPerMetre <= 160) ?? 1);
  const [pixels, y] = [Math.round(metres * view.pixelsPerMetre), view.height - 20];
  const bar = stroked(`M24 ${y - 5}v5h${pixels}v-5`, COLOURS.text, 1.5);
  return bar + label(`${Number(metres.toPrecision(1))} m`, 32 + pixels, y + 1, COLOURS.text);
}

function captionOf(result: PlanResult): string[] {
  if (result.status === "failed") {
    const text = `${result.error.code}: ${result.error.message}`;
    return text.match(new RegExp(`\\S.{0,${CAPTION_COLUMNS}}(?=\\s|$)|\\S{${CAPTION_COLUMNS}}`, "g")) ?? [];
  }
  const { curve, length, duration, clearance, covered, warnings } = result;
  const share = covered === undefined ? "" : ` · covers ${(100 * covered).toFixed(1)}%`;
  const codes = [...new Set(warnings.map(({ code }) => ` · ${code}`))].join("");
  const gap = clearance === null ? "" : ` · clearance at least ${Math.floor(clearance * 1000) / 1000} m`;
  return [`${curve} · ${length.toFixed(2)} m · ${duration.toFixed(2)} s${gap}${share}${codes}`];
}

function extentOf(result: PlanResult, scenario: Scenario, body: Body): Box {
  const visited = scenario.waypoints.map(positionOf);
  if (result.status === "failed") visited.push(...[result.error.at].filter((at) => at !== undefined));
  const driven = result.status === "ok" ? result.spans.flatMap((span) => traced(span, result.length / 1000)) : [];
  const reached = [...visited, ...driven];
  const swept =
    reached.length > 0 ? ringOfBox(boxAround(reached, scenario.boundary || scenario.map ? 0 : outerRadius(body))) : [];
  // Most of a robot's map may be unknown, and would leave its passes too small to see.
  if (scenario.cover && scenario.map && driven.length > 0) return boxAround(reached, 3 * scenario.cover.width);
  const points = [...outermostPoints(scenario), ...swept];
  return points.length > 0 ? boxAround(points) : [0, 0, 1, 1];
}

export function writeSvg(result: PlanResult, scenario: Scenario): string {
  const body = resolveRobot(scenario.robot);
  const failed = result.status === "failed";
  const caption = captionOf(result);
  const view = viewOf(extentOf(result, scenario, body), caption.length);
  const name = scenario.name ?? "Fairway plan";
  const { waypoints } = scenario;
  const layers = [
    title(name),
    ...drawWorld(view, scenario, failed ? result.error.obstacle : undefined),
    ...drawLanes(view, scenario.lanes ?? []),
    ...drawStations(view, scenario),
    ...(failed
      ? drawFailure(view, result.error)
      : scenario.cover
        ? drawCover(view, scenario, result)
        : drawPlan(view, body, result)),
    ...waypoints.map((waypoint, index) => drawWaypoint(view, waypoint, waypoints.length <= MOST_LABELS || index === 0)),
    element("g", { "font-size": 15, "font-weight": 600 }, label(name, 24, 25, COLOURS.text)),
    ...caption.map((line, index) => label(line, 24, 44 + 18 * index, failed ? COLOURS.failure : COLOURS.text)),
    drawScale(view),
  ];
  const { width, height } = view;
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  const style = {
    "font-family": "system-ui, sans-serif",
    "font-size": 12,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
  return `${element("svg", { ...root, ...style }, `\n${layers.join("\n")}\n`)}\n`;
}
