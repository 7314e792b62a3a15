// PathPlanner's .path, of 2024 and later: cubics between anchors. A place on it is a cubic's index plus its parameter.
import { turnBetween } from "../../geometry/angle.ts";
import { endHeading, partOf, pointAt, startHeading } from "../../geometry/bezier.ts";
import { bearing, type Point } from "../../geometry/point.ts";
import { countWhile } from "../../geometry/sorted.ts";
import type { Span } from "../../geometry/span.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { type Content, type FileWaypoint, note, type ReadContext } from "../content.ts";
import type { ForeignPath } from "../foreign-path.ts";
import { refuse } from "../refusal.ts";
import {
  asFields,
  asNumber,
  asPoint,
  asPositive,
  defined,
  type Entry,
  entriesOf,
  expected,
  type Fields,
  isName,
  optional,
} from "../syntax/data.ts";

/** Each cubic's facing is drawn as so many even pieces, about as finely as PathPlanner's library samples it. */
const PIECES = 32;

const asDegrees = (value: unknown, path: string): number => (asNumber(value, path) * Math.PI) / 180;

function pathIn(fields: Fields) {
  const anchors = entriesOf(fields.waypoints, "waypoints");
  if (anchors.length < 2) refuse("A PathPlanner path needs at least two waypoints.");
  const pointOf = ({ fields: anchor, path }: Entry, key: string) =>
    asPoint(anchor[key] ?? expected("a point", undefined, `${path}.${key}`), `${path}.${key}`);
  const reversed = fields.reversed ?? false;
  if (typeof reversed !== "boolean") expected("true or false", reversed, "reversed");
  const spans = anchors.slice(1).map(
    (to, i): Span => ({
      points: [
        pointOf(anchors[i], "anchor"),
        pointOf(anchors[i], "nextControl"),
        pointOf(to, "prevControl"),
        pointOf(to, "anchor"),
      ],
      weights: [1, 1, 1, 1],
      reverse: reversed,
    }),
  );
  const placeOf = ({ fields: entry, path }: Entry, key: string) => {
    const place = asNumber(entry[key], `${path}.${key}`);
    return place >= 0 && place <= spans.length ? place : expected(`from 0 to ${spans.length}`, place, `${path}.${key}`);
  };
  const listOf = (key: string) => entriesOf(fields[key] ?? [], key);
  const stretchOf = (entry: Entry) => ({
    from: placeOf(entry, "minWaypointRelativePos"),
    to: placeOf(entry, "maxWaypointRelativePos"),
  });
  const rotationOf = (key: string) =>
    optional(fields[key], key, (state) => optional(asFields(state, key).rotation, `${key}.rotation`, asDegrees));
  const targets = new Map<number, number | undefined>([
    ...listOf("rotationTargets").map(
      (each) =>
        [
          placeOf(each, "waypointRelativePos"),
          asDegrees(each.fields.rotationDegrees, `${each.path}.rotationDegrees`),
        ] as const,
    ),
    [0, rotationOf("idealStartingState") ?? rotationOf("previewStartingState")],
    [spans.length, rotationOf("goalEndState")],
  ]);
  const aims = listOf("pointTowardsZones").map((each) => ({
    ...stretchOf(each),
    point: pointOf(each, "fieldPosition"),
    offset: asDegrees(each.fields.rotationOffset ?? 0, `${each.path}.rotationOffset`),
  }));
  const limits = listOf("constraintZones").map((each) => ({
    ...stretchOf(each),
    maxSpeed: asPositive(
      asFields(each.fields.constraints, `${each.path}.constraints`).maxVelocity,
      `${each.path}.constraints.maxVelocity`,
    ),
  }));
  const spanAt = (place: number) => Math.min(spans.length - 1, Math.floor(place));
  const at = (place: number): Point => pointAt(spans[spanAt(place)], place - spanAt(place));
  /** A point to face overrides a target. */
  const headingAt = (place: number) => {
    const aim = aims.find(({ from, to }) => from <= place && place <= to);
    return aim ? bearing(at(place), aim.point) + aim.offset : targets.get(place);
  };
  const turns = [...targets.keys(), ...aims.flatMap(({ from, to }) => [from, to])];
  return { anchors, spans, aims, limits, turns, spanAt, at, headingAt };
}

const inOrder = (places: readonly number[]): number[] => [...new Set(places)].sort((a, b) => a - b);

/** The anchors, and a waypoint wherever a rotation or a speed limit begins or ends. */
export function read(fields: Fields, context: ReadContext): Content {
  const { anchors, spans, aims, limits, turns, at, headingAt } = pathIn(fields);
  const { isHolonomic } = context.state;
  const places = inOrder([
    ...anchors.keys(),
    ...limits.flatMap(({ from, to }) => [from, to]),
    ...(isHolonomic ? turns : []),
  ]);
  const tangents = new Map([
    [0, startHeading(spans[0])],
    [spans.length, endHeading(spans[spans.length - 1])],
  ]);
  const waypoints = places.map((place, i): FileWaypoint => {
    const holds = ({ from, to }: { from: number; to: number }) => from <= places[i - 1] && place <= to;
    const [[x, y], name, aim] = [at(place), anchors[place]?.fields.linkedName, aims.find(holds)];
    const face = isHolonomic && aim?.offset === 0 ? aim.point : undefined;
    const heading = isHolonomic ? headingAt(place) : tangents.get(place);
    return defined({
      id: isName(name) ? String(name) : undefined,
      x,
      y,
      heading,
      face,
      maxSpeed: limits.find(holds)?.maxSpeed,
    });
  });
  if (!isHolonomic) note(context, 'Its rotations are not used, as the robot does not have "drive": "holonomic".');
  else if (aims.some(({ offset }) => offset !== 0))
    note(context, "A zone that points with a rotationOffset sets the heading only at its waypoints.");
  note(
    context,
    "Not used: the control points, the events, the speeds at the ends, and every constraint but a zone's maxVelocity. The robot's own limits hold.",
  );
  return { format: "PathPlanner path", waypoints };
}

/** PathPlanner turns the body from each target to the next by half a cosine of the distance. */
export function readSpans(fields: Fields): ForeignPath {
  const { spans, turns, spanAt, headingAt } = pathIn(fields);
  const way = new MeasuredPath(spans);
  const places = inOrder([...Array.from({ length: PIECES * spans.length + 1 }, (_, i) => i / PIECES), ...turns]);
  const alongs = places.map((place) => way.place(spanAt(place), place - spanAt(place)).distance);
  const targets: { along: number; heading: number }[] = [];
  for (const [i, place] of places.entries()) {
    const [heading, last] = [headingAt(place), targets.at(-1)?.heading];
    if (heading !== undefined)
      targets.push({ along: alongs[i], heading: last === undefined ? heading : last + turnBetween(last, heading) });
  }
  if (targets.length === 0) refuse("goalEndState.rotation is missing. It must be a number.");
  const headings = alongs.map((along) => {
    const next = countWhile(targets, (target) => target.along <= along);
    const [from, to] = [targets[next - 1], targets[next]];
    if (!from || !to) return (from ?? to).heading;
    return (
      from.heading +
      ((to.heading - from.heading) * (1 - Math.cos((Math.PI * (along - from.along)) / (to.along - from.along)))) / 2
    );
  });
  const holonomic = places.slice(1).map((to, i): Span => {
    const index = spanAt(places[i]);
    const { points, weights } = partOf(spans[index], places[i] - index, to - index);
    return { points, weights, facing: [headings[i], headings[i + 1]] };
  });
  return { spans, holonomic, points: [] };
}
