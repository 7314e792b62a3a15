// The limit that moving obstacles put on a release: never past what is proven, and if possible out of everyone's way.
import type { Forecast } from "../../model/moving.ts";
import { clearUpTo, horizonOf, occupancyOf, timeToRest, wideningOf } from "../../verify/passive-safety.ts";
import { bodyOf } from "../plan-cache.ts";
import type { ReleaseLimit, ReleaseSource } from "../release/release.ts";
import type { RobotState, State } from "../state.ts";
import { Encounters, type ExpectedContact } from "./encounters.ts";
import { forecastsOf } from "./tracked.ts";

/** A robot is in the way of whatever would reach it within so many seconds. */
const IN_THE_WAY = 12;

/** In metres: the room that a robot leaves to what passes in front of it, beyond its margin. */
const COURTESY = 0.15;

/** In metres. Places to wait at are multiples of this along the plan, so that they do not shift with each pose. */
const SPACING = 0.1;

/** The most places that are tried, which only a very fast robot's release holds. */
const MOST_PLACES = 300;

export const movingObstacles: ReleaseSource = {
  isActive: (state) => state.transients.tracked.length > 0,

  limit({ robot, plan, isNew, least, most }, { state }) {
    const forecasts = forecastsOf(state, robot);
    if (forecasts.length === 0 || plan.measured.spans.length === 0) return undefined;
    const encounters = new Encounters(plan, bodyOf(robot), motionOf(robot, state));
    const { robot: body, motion } = encounters;
    const occupancy = occupancyOf(body, motion, horizonOf(body, motion));
    const unproven = encounters.first(forecasts, occupancy, motion.along, most);
    if (unproven && unproven.distance < least) {
      const struck = isNew ? struckWhileStopping(encounters, forecasts, least) : undefined;
      return limitAt(struck ?? { ...unproven, distance: least });
    }
    const wait = placeToWait(encounters, forecasts, least, unproven?.distance ?? most) ?? unproven;
    return wait && limitAt(wait);
  },
};

/** A robot that has sent no pose may be anywhere within its release. */
export function motionOf({ pose, seen }: RobotState, { clock, now }: State): { speed: number; age: number } {
  const age = !seen ? Infinity : seen.time === undefined ? now - seen.at : clock.now - seen.time;
  return { speed: Math.abs(pose?.speed ?? 0), age: Math.max(0, age) };
}

const limitAt = ({ distance, forecast }: ExpectedContact): ReleaseLimit => ({
  distance,
  waitingFor: [forecast.obstacle.id],
});

/** A robot that must stop at once was proven safe on its old path. A new one must also let it come to rest untouched. */
function struckWhileStopping({ drive, robot, motion }: Encounters, forecasts: readonly Forecast[], to: number) {
  const occupancy = occupancyOf(robot, motion, timeToRest(robot, motion.speed));
  const stretch = { path: drive.measured, from: drive.place, to };
  return forecasts
    .map((forecast) => ({ forecast, distance: clearUpTo(stretch, robot, forecast, occupancy, () => 0) }))
    .find(({ distance }) => distance < to);
}

/**
 * Short of the first crossing that the robot would not be over in good time. One that cannot stop short of a crossing
 * drives on to beyond it. Undefined if there is no such crossing, or no place up to `most` that is out of the way.
 */
function placeToWait(encounters: Encounters, forecasts: readonly Forecast[], least: number, most: number) {
  const { robot, expected, drive, motion } = encounters;
  const end = Math.min(most, drive.measured.length);
  // A slanting crossing is long, and may begin well before the place where the two would meet.
  const firstFrom = (along: number) => encounters.first(forecasts, expected, along, 2 * end - motion.along + SPACING);
  const first = firstFrom(motion.along);
  if (!first) return undefined;
  const spacing = SPACING * Math.max(1, Math.ceil((end - least) / SPACING / MOST_PLACES));
  const places = [least];
  for (let k = Math.floor(least / spacing) + 1; k * spacing < end; k++) places.push(k * spacing);
  if (end > least) places.push(end);

  const refuge = places.find((along) => !encounters.isMet(forecasts, along, IN_THE_WAY, () => robot.margin / 2));
  const crossing = refuge === undefined ? undefined : first.distance > refuge ? first : firstFrom(refuge);
  if (refuge === undefined || !crossing) return undefined;
  const roomy = (forecast: Forecast) => robot.margin + COURTESY + wideningOf(forecast, expected.latest(refuge));
  const isFree = (along: number) =>
    along <= crossing.distance && !encounters.isMet(forecasts, along, IN_THE_WAY, roomy);
  const distance = places.findLast((along) => along > refuge && isFree(along)) ?? refuge;
  return distance < end || end === least || crossing.distance < end ? { ...crossing, distance } : undefined;
}
