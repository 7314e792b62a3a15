// A loop is where the path winds once more than the straight legs between its waypoints do, and no obstacle calls for it.

import { turnBetween } from "../geometry/angle.ts";
import { turnOf } from "../geometry/bezier.ts";
import { bearing, distance } from "../geometry/point.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import { isPivot } from "../geometry/span.ts";
import type { Warning } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import { positionOf } from "../model/scenario.ts";
import type { Proven } from "./certify.ts";
import { headingBefore, placeBefore } from "./certify-visits.ts";
import { formatPoint } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

/** A loop turns at least this far to one side, in radians. A wide U-turn does not. */
const LEAST_LOOP = 1.2 * Math.PI;

const MOST_WARNINGS = 10;

/** For each loop, the index of the waypoint that forces it. */
export function loopsIn({ path: { spans, marks } }: Proven, request: PlanRequest): number[] {
  const { waypoints, world, robot } = request;
  // The heading at each join, never wrapped. A turn on the spot is no part of a loop.
  const turned = [0];
  for (const span of spans) turned.push(turned[turned.length - 1] + (isPivot(span) ? 0 : turnOf(span)));
  if (turned.every((turn) => Math.abs(turn) <= LEAST_LOOP / 2)) return [];
  const joins = [...new Set([0, ...marks, spans.length])];
  const placeAt = (k: number) => placeBefore(spans, joins[k]);
  const headingAt = (k: number) => headingBefore(spans, joins[k]);
  const turnOver = (from: number, to: number) => turned[joins[to]] - turned[joins[from]];
  const chordOf = (k: number) => bearing(placeAt(k), placeAt(k + 1));
  const isFree = (k: number) =>
    world.blocker(placeAt(k), placeAt(k + 1), outerRadius(robot) + robot.margin) === undefined;
  const windsOnLeg = (k: number) =>
    Math.abs(turnOver(k, k + 1) - turnBetween(headingAt(k), chordOf(k)) - turnBetween(chordOf(k), headingAt(k + 1))) >
    Math.PI;
  const windsAt = (k: number) =>
    Math.abs(turnBetween(chordOf(k - 1), headingAt(k)) + turnBetween(headingAt(k), chordOf(k))) > Math.PI;
  const offsetOf = (i: number) => {
    const [before, at, after] = [i - 1, i, i + 1].map((k) => positionOf(waypoints[k] ?? waypoints[i]));
    return (
      distanceToSegment(at, before, after) / (distance(before, after) || 1) + Number(waypoints[i].heading !== undefined)
    );
  };

  const culprits: number[] = [];
  for (let k = 0, next = 0; k < joins.length - 1; k++) {
    const isOnLeg = Math.abs(turnOver(k, k + 1)) > LEAST_LOOP && windsOnLeg(k) && isFree(k);
    const isRound =
      k + 2 < joins.length && Math.abs(turnOver(k, k + 2)) > LEAST_LOOP && windsAt(k + 1) && isFree(k) && isFree(k + 1);
    if (!isOnLeg && !isRound) continue;
    while (next < marks.length && marks[next] < joins[isRound ? k + 1 : k]) next++;
    let culprit = Math.min(next, marks.length - 1);
    for (let i = next; marks[i] <= joins[k + 1]; i++) if (offsetOf(i) > offsetOf(culprit)) culprit = i;
    if (culprit !== culprits.at(-1)) culprits.push(culprit);
  }
  return culprits;
}

export function withLoopWarnings(proven: Proven, request: PlanRequest): Proven {
  const loops = loopsIn(proven, request);
  if (loops.length === 0) return proven;
  const warnings = loops.slice(0, MOST_WARNINGS).map((i): Warning => {
    const waypoint = request.waypoints[i];
    const message =
      `The path makes a loop to meet waypoint ${request.numberOf(waypoint)} (${waypoint.id}) at ` +
      `${formatPoint(positionOf(waypoint))}. If that point is a stray, remove it or widen its tolerance.`;
    return { code: "loop", message };
  });
  if (loops.length > MOST_WARNINGS)
    warnings.push({ code: "loop", message: `The path makes ${loops.length - MOST_WARNINGS} more loops after those.` });
  return { ...proven, plan: { ...proven.plan, warnings: [...proven.plan.warnings, ...warnings] } };
}
