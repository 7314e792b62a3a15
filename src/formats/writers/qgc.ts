// A mission in the plain text that QGroundControl and Mission Planner load.
import { distance, type Point } from "../../geometry/point.ts";
import type { Geographic } from "../../model/geo.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { unproject } from "../places.ts";
import { refuse } from "../refusal.ts";
import { samplePlan } from "../sample.ts";

const NAVIGATE = 16;
const FRAME = { global: 0, aboveHome: 3 };
/** MAVLink carries degrees to seven places, which moves a point by up to 8 mm. */
const ROUNDING = 0.008;
const HOLD_SECONDS = 1;
/** MAVLink's way to leave a waypoint's yaw to the vehicle. PX4 takes 0 as north. Home is no waypoint, and keeps 0. */
const ANY_YAW = Number.NaN;

export function writeQgc(plan: Plan, scenario: Scenario, tolerance: number, altitude: number): string {
  const { origin } = scenario;
  if (!origin) refuse("A mission is in latitude and longitude. Give the scenario an origin: {lat, lon}.");
  if (plan.spans.some((span) => span.reverse)) refuse("A mission cannot drive backwards. Plan with canReverse: false.");
  const items: { at: Point; hold: number }[] = [];
  for (const { at, span, parameter } of samplePlan(plan, scenario, { tolerance, spare: ROUNDING })) {
    const hold = parameter === 1 && plan.spans[span].stop && span < plan.spans.length - 1 ? HOLD_SECONDS : 0;
    const last = items.at(-1);
    if (!last || distance(last.at, at) > 0) items.push({ at, hold });
  }
  const row = (index: number, frame: number, hold: number, { lat, lon }: Geographic, height: number) => {
    const params = [hold, 0, 0, index === 0 ? 0 : ANY_YAW, lat.toFixed(14), lon.toFixed(14), height];
    return [index, index === 0 ? 1 : 0, frame, NAVIGATE, ...params, 1].join("\t");
  };
  const rows = items.map(({ at, hold }, index) =>
    row(index + 1, FRAME.aboveHome, hold, unproject(origin, at), altitude),
  );
  return `${["QGC WPL 110", row(0, FRAME.global, 0, origin, 0), ...rows].join("\n")}\n`;
}
