// A plan as the straight legs that an autopilot drives. Each is proven again.
import { peakCurvature } from "../../geometry/curvature.ts";
import { distance } from "../../geometry/point.ts";
import { distanceToSegment } from "../../geometry/segment.ts";
import type { Plan } from "../../model/plan.ts";
import { resolveRobot } from "../../model/robot.ts";
import type { Scenario } from "../../model/scenario.ts";
import { speedLimit } from "../../timing/constraints.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { sectionsOf } from "../../timing/zones.ts";
import { keepsMargin, type Sample, samplePlan, sceneOf } from "../sample.ts";

/** The leg that leads to a place, and the seconds for which the vehicle stays there. The first only names the start. */
export interface MissionLeg extends Sample {
  hold: number;
  readonly speed?: number;
  readonly working?: boolean;
}

/** MAVLink carries degrees to seven places, which moves a point by up to 8 mm. */
const ROUNDING = 0.008;
const HOLD_SECONDS = 1;

/** The share of the tolerance that goes to the samples of a `cover`. The rest is for leaving some out. */
const SAMPLED_SHARE = 0.25;
const MOST_MERGED = 32;

/** Where the tool is off, a leg may stray by this share of its width, if that is more than the tolerance. */
const IDLE_SHARE = 0.1;

export function legsOf(plan: Plan, scenario: Scenario, tolerance: number, isPaced: boolean): MissionLeg[] {
  const covers = plan.covered !== undefined;
  const sampled = covers ? SAMPLED_SHARE * tolerance : tolerance;
  const robot = resolveRobot(scenario.robot);
  const speeds = plan.spans.map((span) => {
    if (!isPaced) return span.maxSpeed;
    const inZones = sectionsOf(span, scenario.zones).map(({ rules }) => rules.zoneLimit);
    return Math.min(span.maxSpeed ?? Infinity, speedLimit(robot, peakCurvature(span)), ...inZones);
  });
  const legs: MissionLeg[] = [];
  for (const sample of samplePlan(plan, scenario, { tolerance: sampled, spare: ROUNDING })) {
    const { at, span, parameter } = sample;
    const { stop, wait, delay = 0, working } = plan.spans[span] ?? {};
    const rest = wait ?? (stop && span < plan.spans.length - 1 ? HOLD_SECONDS : 0);
    const last = legs.at(-1);
    if (!last) legs.push({ ...sample, hold: delay });
    else if (distance(last.at, at) > 0)
      legs.push({ ...sample, hold: parameter === 1 ? rest : 0, speed: speeds[span], working });
    else if (parameter === 1 && wait) last.hold = Math.max(last.hold, wait);
  }
  const few = covers ? thinned(legs, plan, scenario, tolerance - sampled) : legs;
  return isPaced ? evenlyPaced(few, 4 * brakingDistance(robot, robot.maxSpeed)) : few;
}

/** One leg in place of several, where it strays by no more than `tolerance` and keeps the margin. */
function thinned(legs: readonly MissionLeg[], plan: Plan, scenario: Scenario, tolerance: number): MissionLeg[] {
  const scene = sceneOf(scenario);
  const own = new Set(scenario.waypoints.map(({ id }) => id));
  const asked = new Set(plan.waypoints.filter(({ id }) => own.has(id)).map(({ span }) => span));
  const mayGo = ({ hold, span, parameter, working }: MissionLeg, next: MissionLeg) =>
    hold === 0 && working === next.working && !(parameter === 1 && asked.has(span + 1));
  const kept = legs.slice(0, 1);
  for (let from = 0, to = 1; to < legs.length; from = to++) {
    const start = legs[from];
    const leeway = legs[to].working ? tolerance : Math.max(tolerance, IDLE_SHARE * (scenario.cover?.width ?? 0));
    const reaches = (end: number) =>
      legs.slice(from + 1, end).every(({ at }) => distanceToSegment(at, start.at, legs[end].at) <= leeway) &&
      keepsMargin(scene, scene.robot.margin + ROUNDING, start, legs[end]);
    while (to + 1 < legs.length && to - from < MOST_MERGED && mayGo(legs[to], legs[to + 1]) && reaches(to + 1)) {
      // A long straight is not slowed for the bend beside it.
      const [straight, other] = [to, to + 1].sort((a, b) => (legs[b].speed ?? Infinity) - (legs[a].speed ?? Infinity));
      const isLong = distance(legs[straight - 1].at, legs[straight].at) > MOST_MERGED * leeway;
      if (isLong && legs[straight].speed !== legs[other].speed) break;
      to++;
    }
    const speed = Math.min(...legs.slice(from + 1, to + 1).map((leg) => leg.speed ?? Infinity));
    kept.push({ ...legs[to], speed: speed < Infinity ? speed : undefined });
  }
  return kept;
}

/** Each stretch of legs that are shorter than `shortest` gets the lowest of their speeds, to the cm/s. */
function evenlyPaced(legs: readonly MissionLeg[], shortest: number): MissionLeg[] {
  const isShort = (i: number) => i < legs.length && distance(legs[i - 1].at, legs[i].at) < shortest;
  const paced = legs.slice(0, 1);
  for (let first = 1, last = 1; first < legs.length; first = ++last) {
    while (isShort(last) && isShort(last + 1)) last++;
    const stretch = legs.slice(first, last + 1);
    const least = stretch.reduce((slowest, { speed = Infinity }) => Math.min(slowest, speed), Infinity);
    for (const leg of stretch) paced.push({ ...leg, speed: Math.floor(100 * least + 1e-9) / 100 || least });
  }
  return paced;
}
