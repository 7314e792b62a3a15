// WPILib's trajectory JSON. Its rotation is the direction of travel, so a holonomic robot's heading has a key of its own.
import { isPivot, startOf } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { formatPoint } from "../../plan/failures.ts";
import { refuse } from "../refusal.ts";
import { asPositive, type Fields } from "../syntax/data.ts";
import { rowsByDistance } from "./csv.ts";

export function write(plan: Plan, scenario: Scenario, fields: Fields) {
  // WPILib divides by the distance between two states.
  const still = plan.spans.find((span) => isPivot(span) || span.wait || span.delay);
  if (still) {
    const what = isPivot(still) ? "turn on the spot" : "wait";
    refuse(
      `A WPILib trajectory cannot ${what}, as this plan does on the span from ${formatPoint(startOf(still))}. Split the mission there, or change that waypoint.`,
    );
  }
  const rows = rowsByDistance(plan, scenario, asPositive(fields.spacing, "spacing"));
  return rows.map(({ time, x, y, heading, course, speed, curvature }, i) => ({
    time,
    velocity: speed,
    // It holds until the next state.
    acceleration: rows[i + 1]?.time > time ? (rows[i + 1].speed - speed) / (rows[i + 1].time - time) : 0,
    pose: { translation: { x, y }, rotation: { radians: course ?? heading } },
    curvature,
    ...(course !== undefined && { holonomicRotation: (heading * 180) / Math.PI }),
  }));
}
