// A mission in the plain text that QGroundControl and Mission Planner load.

import { distance, type Point } from "../../geometry/point.ts";
import type { Geographic } from "../../model/geo.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { unproject } from "../places.ts";
import { CHANGE_SPEED, USUAL_SPEED, WAYPOINT } from "../readers/mission.ts";
import { refuse } from "../refusal.ts";
import { samplePlan } from "../sample.ts";
import { asNumber, asPositive, type Fields } from "../syntax/data.ts";

const GROUND_SPEED = 1;
const FRAME = { global: 0, none: 2, aboveHome: 3 };
/** MAVLink carries degrees to seven places, which moves a point by up to 8 mm. */
const ROUNDING = 0.008;
const HOLD_SECONDS = 1;
/** MAVLink's way to leave a waypoint's yaw to the vehicle. PX4 takes 0 as north. Home is no waypoint, and keeps 0. */
const ANY_YAW = Number.NaN;

/** A finer line than this many metres only makes a file that no autopilot can hold. */
const FINEST_TOLERANCE = 1e-4;

export function write(plan: Plan, scenario: Scenario, fields: Fields): string {
  const tolerance = Math.max(FINEST_TOLERANCE, asPositive(fields.tolerance, "tolerance"));
  const altitude = asNumber(fields.altitude, "altitude");
  const { origin } = scenario;
  if (!origin) refuse("A mission is in latitude and longitude. Give the scenario an origin: {lat, lon}.");
  if (plan.spans.some((span) => span.reverse)) refuse("A mission cannot drive backwards. Plan with canReverse: false.");
  const items: { at: Point; hold: number; speed?: number }[] = [];
  for (const { at, span, parameter } of samplePlan(plan, scenario, { tolerance, spare: ROUNDING })) {
    const { stop, wait, delay = 0, maxSpeed } = plan.spans[span] ?? {};
    const rest = wait ?? (stop && span < plan.spans.length - 1 ? HOLD_SECONDS : 0);
    const last = items.at(-1);
    if (!last) items.push({ at, hold: delay });
    else if (distance(last.at, at) > 0) items.push({ at, hold: parameter === 1 ? rest : 0, speed: maxSpeed });
    else if (parameter === 1 && wait) last.hold = Math.max(last.hold, wait);
  }
  const placed = (frame: number, hold: number, yaw: number, { lat, lon }: Geographic, height: number) =>
    [frame, WAYPOINT, hold, 0, 0, yaw, lat.toFixed(14), lon.toFixed(14), height].join("\t");
  const rows = items.flatMap(({ at, hold, speed }, index) => [
    ...(speed === items[index - 1]?.speed
      ? []
      : [[FRAME.none, CHANGE_SPEED, GROUND_SPEED, speed ?? USUAL_SPEED, -1, 0, 0, 0, 0].join("\t")]),
    placed(FRAME.aboveHome, hold, ANY_YAW, unproject(origin, at), altitude),
  ]);
  const lines = [placed(FRAME.global, 0, 0, origin, 0), ...rows].map((row, index) =>
    [index, index === 0 ? 1 : 0, row, 1].join("\t"),
  );
  return `${["QGC WPL 110", ...lines].join("\n")}\n`;
}
