// Where one robot is: by tf if that tells, or else by its localiser's last pose and the odometry since.
import { apart } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import { invalidInput } from "../../model/limits.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { groundSpeed, positionOf } from "../../model/scenario.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import type { Placement } from "../../verify/pose.ts";
import { RobotClock, wallTime } from "./clock.ts";
import { compose, FrameTree, invert, type Link, type Stamp, secondsOf, type Transform } from "./transforms.ts";
import { placementOf, readOdometry, readPose } from "./translate.ts";

/** In seconds. tf and odometry come far more often than a planner needs them. */
const POSE_INTERVAL = 0.04;

/** In m/s. A change of speed by this much is worth a pose at once. */
const SPEED_STEP = 0.05;

/** In seconds. tf that has given no pose for this long has stopped. */
const TF_SILENCE = 1;

/**
 * How far odometry may carry a driven robot from its localiser's last pose, with `seconds` of travel on top for delays.
 * By default AMCL speaks within 0.35 m or 0.2 rad in ROS 2, and within 0.57 m or 1.05 rad in ROS 1.
 */
const DEAD_RECKONING = { metres: 0.75, radians: 2, seconds: 0.3 };

/** `time` is when it was measured, on the robot's clock, if its stamp tells that. */
export type RosFix = Placement & { readonly speed: number; readonly sideSpeed: number; readonly time?: number };

export interface LocatorOptions {
  readonly frame: string;
  readonly namespace?: string;
  readonly baseFrame?: string;
  /** The user has named the pose's topic, which tf then does not replace. */
  readonly prefersTopic?: boolean;
  /** Fairway moves the robot by these poses. */
  readonly drives?: boolean;
}

export class Locator {
  readonly tree = new FrameTree();
  readonly clock = new RobotClock();
  /** The robot's own time when it last said where it is. */
  stamp?: Stamp;
  latest?: RosFix;
  /** Once tf has placed a robot that is driven, nothing else does: a localiser that has stopped must not go unnoticed. */
  usesTf = false;
  /** Why odometry gives no pose. */
  remark = "";
  readonly #options: LocatorOptions;
  #velocity = { speed: 0, sideSpeed: 0 };
  #odometry?: { readonly at?: Transform; readonly base: string };
  /** The odometry's frame in the planner's, as of the localiser's last pose. */
  #correction?: Transform;
  #localised?: Placement;
  #link?: Link;
  #fixedAt = -Infinity;
  /** The pose topic has spoken, and may take over from a tf that fails. */
  #hasFallback = false;

  constructor(options: LocatorOptions) {
    this.#options = options;
  }

  get isMoving(): boolean {
    return groundSpeed(this.#velocity) >= REST_SPEED;
  }

  get baseFrame(): string {
    const { baseFrame, namespace } = this.#options;
    const plain = baseFrame ?? (this.#odometry?.base || "base_link");
    return this.tree.has(`${namespace}/${plain}`) ? `${namespace}/${plain}` : plain;
  }

  fromTf(): RosFix | Failure | undefined {
    const { frame, prefersTopic } = this.#options;
    const link = this.tree.newestAbove(this.baseFrame);
    if (prefersTopic || !link || link === this.#link) return undefined;
    const at = this.#stall(link.stamp) ?? this.tree.lookUp(frame, this.baseFrame, secondsOf(link.stamp));
    if (isFailure(at)) {
      if (this.#hasFallback) this.usesTf = false;
      return this.usesTf ? at : undefined;
    }
    [this.usesTf, this.#link, this.#correction] = [true, link, undefined];
    return this.#streamed(at, this.#hear(link.stamp));
  }

  fromPose(input: unknown): RosFix | Failure | undefined {
    this.#hasFallback = !this.#options.drives;
    if (this.#hasFallback && wallTime() - this.#fixedAt > TF_SILENCE) this.usesTf = false;
    if (this.usesTf) return undefined;
    const pose = readPose(input, this.#options.frame);
    if (isFailure(pose)) return pose;
    const odometry = this.#odometry?.at;
    this.#correction = odometry && compose(pose.at, invert(odometry));
    if (!this.#odometry) this.stamp = pose.stamp;
    this.#localised = placementOf(pose.at);
    return this.#fix(this.#localised);
  }

  fromOdometry(input: unknown): RosFix | Failure | undefined {
    const odometry = readOdometry(input, this.#options.frame);
    if (isFailure(odometry)) return odometry;
    const { speed, sideSpeed, base, stamp, stray } = odometry;
    const at = isFailure(odometry.at) ? undefined : odometry.at;
    this.#velocity = { speed, sideSpeed };
    this.#odometry = { at, base };
    if (this.usesTf) return undefined;
    const time = this.#hear(stamp);
    if (at && !stray) return this.#fix(placementOf(at), time);
    this.remark = ` Odometry gives only the speed: ${(stray ?? (odometry.at as Failure)).error.message}`;
    if (!this.latest) return undefined;
    // To whatever steers, the old place with a new speed would pass for a fresh pose.
    if (!at) return !this.#options.drives && this.#isNewSpeed() ? this.#fix(this.latest) : undefined;
    // A latched pose comes before any odometry.
    this.#correction ??= compose(transformOf(this.latest), invert(at));
    const reckoned = compose(this.#correction, at);
    return this.#stall(stamp) ?? this.#overdue(placementOf(reckoned)) ?? this.#streamed(reckoned, time);
  }

  /** A localiser answers every scan on tf, also at rest, and so shows that it lives. */
  #stall(stamp?: Stamp): Failure | undefined {
    const { frame, drives } = this.#options;
    return drives ? this.tree.stallAt(frame, this.baseFrame, secondsOf(stamp)) : undefined;
  }

  /** On its pose topic it speaks only after the robot has moved, so silence is measured in metres. */
  #overdue(at: Placement): Failure | undefined {
    const [last, { metres, radians, seconds }] = [this.#localised, DEAD_RECKONING];
    if (!last || !this.#options.drives) return undefined;
    const isNear = distance(positionOf(at), positionOf(last)) <= metres + seconds * groundSpeed(this.#velocity);
    if (isNear && apart(at.heading, last.heading) <= radians) return undefined;
    return invalidInput(
      `The robot is over ${metres} m or ${radians} rad from the localiser's last pose. Has it stopped?`,
    );
  }

  /** A publisher that sets no stamps leaves them 0. */
  #hear(stamp?: Stamp): number | undefined {
    const time = secondsOf(stamp) || undefined;
    this.stamp = stamp;
    if (time) this.clock.hear(time);
    return time;
  }

  #streamed(at: Transform, time?: number): RosFix | undefined {
    const isDue = wallTime() - this.#fixedAt >= POSE_INTERVAL || this.#isNewSpeed();
    return isDue ? this.#fix(placementOf(at), time) : undefined;
  }

  #isNewSpeed(): boolean {
    const [speed, before] = [groundSpeed(this.#velocity), groundSpeed(this.latest ?? { speed: 0 })];
    return Math.abs(speed - before) >= SPEED_STEP || speed < REST_SPEED !== before < REST_SPEED;
  }

  #fix({ x, y, heading }: Placement, time?: number): RosFix {
    this.#fixedAt = wallTime();
    this.latest = { x, y, heading, ...this.#velocity, time };
    return this.latest;
  }
}

const transformOf = ({ x, y, heading }: Placement): Transform => ({
  position: { x, y, z: 0 },
  orientation: { x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) },
});
