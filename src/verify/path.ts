// The clearance that a robot's path must have, from wherever the robot stands.
import { bulgeOf, headingAt, pointAt, splitSpan, startHeading } from "../geometry/bezier.ts";
import { endOf, pivotSpan, type Span, startOf } from "../geometry/span.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { type Clearance, proveClearance } from "./clearance.ts";
import { GapSearch } from "./gap-search.ts";
import { gapAt, type Placement } from "./pose.ts";

type BodyWithMargin = Body & { readonly margin: number };

/** In metres. A path that sets off along a wall keeps its distance only to rounding. */
const DRIFT = 2e-7;

/** How often each span of an escape is sampled for the place where it has its margin. From there on it is proven. */
const LOOKS_PER_SPAN = 32;

/** The gap that is asked of a body that starts with this one. Its outline, or a disc's centre, never crosses another. */
const floorFrom = (gap: number, { margin, footprint, radius }: BodyWithMargin): number =>
  gap >= margin ? margin : Math.max(gap - DRIFT, footprint ? 0 : -radius);

/** A body at rest may be within its margin, but not inside anything, and a footprint may not overlap. */
export function proveAtRest(world: World, robot: BodyWithMargin, pose: Placement): Clearance {
  const floor = floorFrom(gapAt(world, robot, pose), robot);
  return proveClearance(world, robot, floor, [pivotSpan([pose.x, pose.y], pose.heading, 0)]);
}

/**
 * Whether the whole body keeps its margin along the spans, with nothing buried under it or round it. From a start that
 * is too near, the first `escaping` spans may lead out: they come no nearer to any one solid than the lesser of the
 * margin and its gap at the start. From where the path is first seen to have its margin, it must keep it.
 */
export function provePath(world: World, robot: BodyWithMargin, spans: readonly Span[], escaping = 0): Clearance {
  const { margin } = robot;
  const gapOn = (span: Span, t: number) => {
    const [x, y] = pointAt(span, t);
    return gapAt(world, robot, { x, y, heading: headingAt(span, t) });
  };
  const way = spans.slice(0, escaping);
  const startGap = way.length > 0 ? gapOn(way[0], 0) : margin;
  if (startGap >= margin) return proveClearance(world, robot, margin, spans);
  const leaving = proveClearance(world, robot, floorFrom(startGap, robot), way);
  const refused = leaving.clear ? approachToAnySolid(world, robot, way) : leaving;
  if (refused) return refused;
  for (let look = 1; look <= way.length * LOOKS_PER_SPAN; look++) {
    const index = Math.ceil(look / LOOKS_PER_SPAN) - 1;
    const t = look / LOOKS_PER_SPAN - index;
    if (gapOn(spans[index], t) < margin) continue;
    const first = t < 1 ? [splitSpan(spans[index], t)[1]] : [];
    const rest = proveClearance(world, robot, margin, [...first, ...spans.slice(index + 1)]);
    return rest.clear ? leaving : renumbered(rest, index + 1 - first.length);
  }
  return { ...leaving, clear: false };
}

/** Being too near one solid is no licence to come nearer to another, so each is proven by itself. */
function approachToAnySolid(world: World, robot: BodyWithMargin, way: readonly Span[]): Clearance | undefined {
  // Twice as far as matters, so that the steps of a slanting wall in a grid are seen to join.
  const around = 2 * (outerRadius(robot) + robot.margin);
  const near = way.flatMap((span) => world.within(startOf(span), endOf(span), bulgeOf(span) + around));
  for (const solid of solidsAmong(world, [...new Set(near)])) {
    const atStart = new GapSearch(world, robot, -Infinity, true);
    atStart.coverAgainst(solid, pivotSpan(startOf(way[0]), startHeading(way[0]), 0), 0);
    const floor = Math.min(robot.margin, atStart.lower) - DRIFT;
    const search = new GapSearch(world, robot, floor, true);
    for (const [index, span] of way.entries()) search.coverAgainst(solid, span, index);
    if (!(search.lower >= floor)) return { clear: false, bound: search.lower, contact: () => search.contact(way) };
  }
  return undefined;
}

/** Groups capsules by solid. A map is many: each unbroken run of its outline is one. */
function solidsAmong(world: World, capsules: readonly number[]): number[][] {
  const linksOf = (id: number) => {
    const [owner, { a, b }] = [world.ownerOf(id), world.capsule(id)];
    return owner === "map" ? [`corner ${a}`, `corner ${b}`] : [`owner ${owner}`];
  };
  const linked = new Map<string, number[]>();
  for (const id of capsules) for (const link of linksOf(id)) linked.get(link)?.push(id) ?? linked.set(link, [id]);
  const solids: number[][] = [];
  for (const first of linked.values()) {
    const solid = new Set(first);
    for (const id of solid) {
      for (const link of linksOf(id)) {
        for (const other of linked.get(link) ?? []) solid.add(other);
        linked.delete(link);
      }
    }
    solids.push([...solid]);
  }
  return solids;
}

const renumbered = (clearance: Clearance, skipped: number): Clearance => ({
  ...clearance,
  contact: () => {
    const contact = clearance.contact();
    return contact && { ...contact, span: contact.span + skipped };
  },
});
