// What a robot that drives as planned would meet. This only guides choices: `passive-safety.ts` decides what is safe.
import { placed } from "../../geometry/sweep.ts";
import type { Forecast } from "../../model/moving.ts";
import type { Robot } from "../../model/robot.ts";
import { positionOf } from "../../model/scenario.ts";
import { stoppingDistance } from "../../timing/kinematics.ts";
import type { SpeedProfile } from "../../timing/profile.ts";
import type { MeasuredPath, PlaceOnPath } from "../../timing/progress.ts";
import { gapDuring, type TimeInterval } from "../../verify/moving-gap.ts";
import {
  clearUpTo,
  horizonOf,
  type OccupancyTimes,
  occupancyOf,
  type ReportedMotion,
  wideningOf,
} from "../../verify/passive-safety.ts";

/** A plan, and where on it the robot is. */
export interface PlanUnderWay {
  readonly measured: MeasuredPath;
  readonly profile: SpeedProfile;
  readonly place: PlaceOnPath;
}

export interface ExpectedContact {
  readonly distance: number;
  readonly forecast: Forecast;
}

/** A real robot takes about this many times as long as its plan. */
const SLOWNESS = 1.1;

export class Encounters {
  readonly drive: PlanUnderWay;
  readonly robot: Robot;
  readonly motion: ReportedMotion;
  /** From as soon as it could be at a place, until the proof would no longer stop it there if it drove as planned. */
  readonly expected: OccupancyTimes;

  /** With `hurried`, nothing is allowed for slowness, and a stop that ends beyond a place counts as passing it. */
  constructor(drive: PlanUnderWay, robot: Robot, motion: Omit<ReportedMotion, "along">, hurried = false) {
    const { profile, place } = drive;
    this.drive = drive;
    this.robot = robot;
    this.motion = { ...motion, along: place.distance };
    const here = profile.atDistance(place.distance);
    const lag = Math.max(0, Math.abs(here.speed) - motion.speed) ** 2 / (2 * robot.maxAcceleration * robot.maxSpeed);
    const horizon = horizonOf(robot, { speed: Math.max(motion.speed, robot.maxSpeed), age: 0 });
    const [slowness, spared] = hurried ? [1, stoppingDistance(robot, robot.maxSpeed)] : [SLOWNESS, 0];
    const timeTo = (along: number) => Math.max(0, profile.atDistance(Math.max(0, along - spared)).time - here.time);
    this.expected = {
      earliest: occupancyOf(robot, this.motion, horizon).earliest,
      latest: (along) => slowness * (timeTo(along) + lag) + horizon,
    };
  }

  /** The first place between two distances at which the body would lack its margin from a widened forecast. */
  first(
    forecasts: readonly Forecast[],
    occupancy: OccupancyTimes,
    from: number,
    to: number,
  ): ExpectedContact | undefined {
    const { measured: path, place } = this.drive;
    const start = from > place.distance ? path.placeAt(from) : place;
    let contact: ExpectedContact | undefined;
    for (const forecast of forecasts) {
      const stretch = { path, from: start, to: contact?.distance ?? to };
      const gap = (time: number) => this.robot.margin + wideningOf(forecast, time);
      const distance = clearUpTo(stretch, this.robot, forecast, occupancy, gap);
      if (distance < stretch.to) contact = { distance, forecast };
    }
    return contact;
  }

  /** Whether any would come nearer than `gap` to the body at this distance, from when it could be there `until` a time. */
  isMet(forecasts: readonly Forecast[], along: number, until: number, gap: (forecast: Forecast) => number): boolean {
    const [{ measured }, { footprint, radius }] = [this.drive, this.robot];
    const pose = measured.poseAlong(along);
    const ring = footprint ? placed(footprint, positionOf(pose), pose.heading) : [positionOf(pose)];
    const from = Math.max(0, this.expected.earliest(along));
    const during: TimeInterval = [from, Math.max(from, until)];
    return forecasts.some((forecast) => {
      const needed = gap(forecast) + (footprint ? 0 : radius);
      return gapDuring(ring, forecast, during, needed) <= needed;
    });
  }
}
