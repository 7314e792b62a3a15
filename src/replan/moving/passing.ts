// Waiting is no answer to someone who comes along the path or dawdles on it. The path is bent round where they will be.
import { tangentAt } from "../../geometry/bezier.ts";
import { add, dot, leftOf, lerp, norm, type Point, scale, subtract, unit } from "../../geometry/point.ts";
import { type Forecast, stays } from "../../model/moving.ts";
import { isFailure } from "../../model/plan.ts";
import { bodyWidth } from "../../model/robot.ts";
import { type Obstacle, positionOf } from "../../model/scenario.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import { MeasuredPath, START } from "../../timing/progress.ts";
import { outlineOf } from "../../verify/moving-gap.ts";
import { wideningOf } from "../../verify/passive-safety.ts";
import { bodyOf, standingOf } from "../plan-cache.ts";
import { addsManoeuvre, LOOP } from "../repair/manoeuvres.ts";
import type { PathAhead, PosedRequest } from "../repair/path-ahead.ts";
import { isRepaired, type Repaired } from "../repair/path-repair.ts";
import { type Outlook, revisePath } from "../repair/revise.ts";
import { markStitched } from "../repair/stitch.ts";
import type { RobotState, State } from "../state.ts";
import { Encounters, type ExpectedContact, type PlanUnderWay } from "./encounters.ts";
import { motionOf } from "./give-way.ts";
import { forecastsOf } from "./tracked.ts";

/** In seconds at full speed: how far ahead a robot looks for something to pass, and the longest pass. */
const REACH = { look: 7, pass: 25 };

/** In seconds. The pause between two looks, and after a search for a way past. */
const PAUSE = { look: 0.2, search: 1 };

/** The cosine of the widest angle between a track and the path at which it runs along the path, and does not cross. */
const ALONG = 0.85;

/** What is ahead, at this share of the robot's top speed or more, is followed and not overtaken. */
const BRISK = 0.7;

/** In metres: the room beside what is passed, beyond the margin, and at both ends. The first that fits is taken. */
const ROOMS = [
  { beside: 0.2, ends: 1, hurried: false },
  { beside: 0.05, ends: 0.3, hurried: false },
  { beside: 0.05, ends: -0.5, hurried: true },
];

/** A pass changes the timing, and may meet others, so it is planned up to so many times. */
const MOST_ROUNDS = 3;

/** In seconds. A way past that costs more is no better than waiting. */
const MOST_DELAY = 6;

/** A wall of two points, thickened by its margin. `side` is the unit vector to its left. */
type Track = Obstacle & { readonly polyline: readonly Point[]; readonly margin: number; readonly side: Point };

/** Marks for a review each robot that would meet something which it should pass. */
export function lookForPasses(state: State): State {
  if (state.transients.tracked.length === 0) return state;
  const now = state.transients.timer.elapsed;
  const isDue = ({ need, pose, tracking, nextLook = -Infinity }: RobotState) =>
    need === "nothing" && pose && tracking?.place && now >= nextLook;
  if (!state.robots.some(isDue)) return state;
  const look = (robot: RobotState): RobotState => {
    const plan = isDue(robot) ? standingOf(robot) : undefined;
    if (!plan || plan.measured.spans.length === 0) return robot;
    const forecasts = forecastsOf(state, robot);
    const mayPass = toPass(new Encounters(plan, bodyOf(robot), motionOf(robot, state)), forecasts).length > 0;
    if (!mayPass) return { ...robot, nextLook: now + PAUSE.look };
    return { ...robot, mayPass, need: "review", nextLook: now + PAUSE.search };
  };
  return { ...state, robots: state.robots.map(look) };
}

/** Whether a new plan would have the robot meet something that it should pass. */
export const needsPassing = (proven: Proven, request: PosedRequest, forecasts: readonly Forecast[]): boolean =>
  forecasts.length > 0 &&
  proven.plan.spans.length > 0 &&
  toPass(encountersOn(driveOf(proven), request), forecasts).length > 0;

/** A plan that passes what the standing one would meet, if there is room. */
export function findPass(
  standing: PlanUnderWay,
  ahead: PathAhead,
  request: PosedRequest,
  outlook: Outlook,
  forecasts: readonly Forecast[],
): Repaired | undefined {
  for (const room of ROOMS) {
    const tracks: Track[] = [];
    let encounters = encountersOn(standing, request, room.hurried);
    let contacts = toPass(encounters, forecasts);
    for (let round = 0; round < MOST_ROUNDS && contacts.length > 0; round++) {
      for (const contact of contacts) tracks.push(trackOf(encounters, contact, room, `\0track ${tracks.length}`));
      const pass = tracks.every((track) => hasRoomBeside(track, request)) && planRound(tracks, ahead, request, outlook);
      if (!pass) break;
      encounters = encountersOn(driveOf(pass.outcome), request, room.hurried);
      contacts = toPass(encounters, forecasts);
      if (contacts.length === 0) return pass;
    }
  }
  return undefined;
}

const driveOf = ({ plan, profile }: Proven): PlanUnderWay => ({
  measured: new MeasuredPath(plan.spans),
  profile,
  place: START,
});

const encountersOn = (drive: PlanUnderWay, { robot, pose }: PosedRequest, hurried = false) =>
  new Encounters(drive, robot, { speed: Math.abs(pose.speed), age: 0 }, hurried);

const centreOf = ({ obstacle, age }: Forecast): Point => add(outlineOf(obstacle).centre, scale(obstacle.velocity, age));

function toPass(encounters: Encounters, forecasts: readonly Forecast[]): ExpectedContact[] {
  const { drive, robot, expected, motion } = encounters;
  const { measured } = drive;
  return forecasts.flatMap((forecast) => {
    const contact = encounters.first([forecast], expected, motion.along, motion.along + REACH.look * robot.maxSpeed);
    if (!contact) return [];
    if (stays(forecast.obstacle)) return [contact];
    const { velocity } = forecast.obstacle;
    const { span, t } = measured.placeAt(contact.distance);
    const cosine = dot(unit(velocity), tangentAt(measured.spans[span], t));
    const isAhead = dot(subtract(centreOf(forecast), positionOf(measured.poseAt(drive.place))), velocity) > 0;
    const leads = cosine > 0 && isAhead && norm(velocity) >= BRISK * robot.maxSpeed;
    return Math.abs(cosine) >= ALONG && !leads ? [contact] : [];
  });
}

/** The part of the obstacle's track beside which the robot would meet it, as a wall of the obstacle's width. */
function trackOf(
  encounters: Encounters,
  { distance, forecast }: ExpectedContact,
  room: (typeof ROOMS)[number],
  id: string,
): Track {
  const { drive, robot, expected } = encounters;
  const { measured } = drive;
  const { velocity } = forecast.obstacle;
  const [step, limit] = [robot.maxSpeed / 4, Math.min(measured.length, distance + REACH.pass * robot.maxSpeed)];
  const isMet = (along: number, until = expected.latest(along)) =>
    encounters.isMet([forecast], along, until, () => robot.margin + wideningOf(forecast, until));
  let end = distance;
  while (end < limit && isMet(Math.min(limit, end + step))) end = Math.min(limit, end + step);

  const [centre, forward, outline] = [centreOf(forecast), unit(velocity), outlineOf(forecast.obstacle)];
  const extent = (axis: Point) =>
    outline.capsules.reduce(
      (most, { a, radius }) => Math.max(most, dot(subtract(a, outline.centre), axis) + radius),
      0,
    );
  const halfWidth = Math.max(extent(leftOf(forward)), extent(leftOf(scale(forward, -1))));
  const overhang = Math.max(0, outline.radius - halfWidth);
  const feet = [distance, end].map((along) => dot(subtract(positionOf(measured.poseAlong(along)), centre), forward));
  const until = expected.latest(end);
  const onTrack = (along: number) =>
    add(centre, scale(forward, Math.max(-overhang, Math.min(along, norm(velocity) * (until + 1) + overhang))));
  const polyline = [onTrack(Math.min(...feet) - room.ends), onTrack(Math.max(...feet) + room.ends)];
  return { id, polyline, side: leftOf(forward), margin: halfWidth + wideningOf(forecast, until) + room.beside };
}

/** In an aisle with no room, this saves a search of the whole map. */
function hasRoomBeside({ polyline: [from, to], margin, side }: Track, { world, robot }: PosedRequest): boolean {
  const reach = bodyWidth(robot) / 2 + robot.margin;
  return [1, -1].some((way) => {
    const at = add(lerp(from, to, 0.5), scale(side, way * (margin + reach)));
    return world.isFree(at, reach);
  });
}

/** Plans as if the tracks were solid, and then proves the result in the world as it is. */
function planRound(tracks: readonly Obstacle[], ahead: PathAhead, request: PosedRequest, outlook: Outlook) {
  const revise = () => {
    try {
      request.world.edit([], tracks);
      return revisePath(ahead, request, { ...outlook, mayImprove: false });
    } finally {
      request.world.edit(
        tracks.map(({ id }) => id),
        [],
      );
    }
  };
  const answer = revise();
  if (!isRepaired(answer)) return undefined;
  const { path, plan, profile } = answer.outcome;
  if (plan.spans.length === 0 || plan.duration > ahead.timeLeft + MOST_DELAY) return undefined;
  if (request.pose.speed !== 0 && addsManoeuvre(plan.spans, ahead.path.spans, LOOP)) return undefined;
  const pose = plan.stitched ? new MeasuredPath(plan.spans).poseAt(START, profile.entrySpeed) : request.pose;
  const outcome = certify(path, { ...request, pose });
  if (isFailure(outcome)) return undefined;
  return plan.stitched ? markStitched({ outcome, remedy: "pass" }) : ({ outcome, remedy: "pass" } satisfies Repaired);
}
