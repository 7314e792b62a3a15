// Every run is fitted forwards. Where a recording backs up, the same curve can be driven in reverse instead.
import { turnBetween } from "../geometry/angle.ts";
import { bearing, cross, direction, distance, dot, subtract } from "../geometry/point.ts";
import { bodyWidth } from "../model/robot.ts";
import type { Pose2D } from "../search/primitives.ts";
import type { FitContext } from "./run.ts";
import { type FittedRun, fitTrack, type Track } from "./track.ts";

/** A track that goes back within this angle of the way that it came, and stays on its line, has changed gear. */
const WIDEST_CUSP = Math.PI / 3;

/** Those two ways are measured over this many tolerances, so that noise does not decide them. */
const BASELINE = 3;

/** The waypoint at which the track changes gear, and the direction in which it gets there. */
interface Cusp {
  readonly index: number;
  readonly heading: number;
}

/**
 * The track fitted again from each cusp between its forward runs to the next, in the other gear each time and mostly
 * forwards. Undefined if there is no cusp, or if the headings that are given allow neither gear to come first.
 */
export function withGearChanges(
  runs: readonly FittedRun[],
  track: Track,
  context: FitContext,
): FittedRun[] | undefined {
  const { waypoints } = track;
  const cusps = runs.slice(1).flatMap((run, i) => cuspBetween(runs[i], run, track, context) ?? []);
  if (cusps.length === 0) return undefined;
  const ends = [0, ...cusps.map(({ index }) => index), waypoints.length - 1];
  const stretches = ends.slice(1).map((last, i) => waypoints.slice(ends[i], last + 1));
  const backwards = [0, 1]
    .map((parity) => ({ parity, driven: stretches.filter((_, i) => i % 2 === parity).flat() }))
    .sort((a, b) => a.driven.length - b.driven.length)
    .find(({ driven }) => driven.every(({ heading }) => heading === undefined));
  if (!backwards) return undefined;
  return stretches.flatMap((stretch, i) => {
    const [offset, from, to] = [ends[i], cusps[i - 1], cusps[i]];
    if (from) stretch[0] = { ...stretch[0], tolerance: 0, heading: from.heading + Math.PI };
    if (to) stretch[stretch.length - 1] = { ...waypoints[to.index], tolerance: 0, heading: to.heading };
    const part: Track = {
      waypoints: stretch,
      startSpeed: from ? 0 : track.startSpeed,
      endsAtRest: to ? true : track.endsAtRest,
      isOpen: (k) => track.isOpen(offset + k),
      isJoined: (k) => track.isJoined(offset + k),
    };
    return fitTrack(part, context)
      .map((run) => ({ ...run, first: offset + run.first, last: offset + run.last }))
      .map((run) => (i % 2 === backwards.parity ? reversed(run) : run));
  });
}

/** The runs' own end headings will not do: a free end cuts its corner. */
function cuspBetween(
  before: FittedRun,
  after: FittedRun,
  { waypoints }: Track,
  { robot }: FitContext,
): Cusp | undefined {
  const outwards = subtract(direction(before.end.heading), direction(after.start.heading));
  const beyond = (i: number) => dot(outwards, subtract(waypoints[i].at, before.end.at));
  let index = before.last;
  for (let i = index + 1; i <= after.first; i++) if (beyond(i) > beyond(index)) index = i;
  const { at, tolerance } = waypoints[index];
  const isNear = (i: number) => distance(waypoints[i].at, at) <= BASELINE * tolerance;
  let [from, to] = [index - 1, index + 1];
  while (from > before.first && isNear(from)) from--;
  while (to < after.last && isNear(to)) to++;
  const arriving = bearing(waypoints[from].at, at);
  const opening = turnBetween(arriving, bearing(waypoints[to].at, at));
  const heading = arriving + opening / 2;
  const aside = Math.abs(cross(direction(heading), subtract(after.start.at, before.end.at)));
  const isCusp = Math.abs(opening) < WIDEST_CUSP && aside < bodyWidth(robot) / 2 + 2 * tolerance;
  return isCusp ? { index, heading } : undefined;
}

const turnedRound = ({ at, heading }: Pose2D): Pose2D => ({ at, heading: heading + Math.PI });

const reversed = (run: FittedRun): FittedRun => ({
  ...run,
  spans: run.spans.map((span) => ({ ...span, reverse: true })),
  start: turnedRound(run.start),
  end: turnedRound(run.end),
});
