// A robot with its tool, in the world: the sizes that passes are laid by, and the turns that it can make between them.

import { FAMILIES } from "../curves/families.ts";
import { FULL_TURN, QUARTER_TURN } from "../geometry/angle.ts";
import { hypot } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { Budget } from "../model/budget.ts";
import type { Cover } from "../model/cover.ts";
import { outerRadius, type Robot, type RobotSettings, resolveRobot } from "../model/robot.ts";
import type { CurveName } from "../model/scenario.ts";
import { longRunFrom, turnBetweenRuns } from "../plan/legs/turn.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import { MotionModel } from "../search/motion-model.ts";
import { type Pose2D, poseAfter, primitiveFrom } from "../search/primitives.ts";
import type { World } from "../world/world.ts";

/** In metres: what a pass keeps beyond the margin, unless a `preferredMargin` is given. More would be left unswept. */
const LEAST_SLACK = 0.005;

/** Bends are this much wider than the turning limit, so that a robot that is a little off its path can still make them. */
const STEERING_RESERVE = 1.1;

/** A footprint swings out as it steers. Beside a wall it has room to steer on so many times its outer radius. */
const GENTLE_TURN = 4;

/** Rough microseconds. */
const WORK_PER_STEP = 2000;

export class Machine {
  readonly robot: Robot;
  readonly checker: CollisionChecker;
  readonly width: number;
  /** From one pass to the next. */
  readonly spacing: number;
  /** The least radius of a bend. It is 0 for a robot that can turn on the spot. */
  readonly radius: number;
  /** The gap that the body keeps on a pass. */
  readonly gap: number;
  /** How far from a wall the origin runs along it. */
  readonly standOff: number;
  /** The scale of its manoeuvres. */
  readonly size: number;
  /** A shorter one is not worth the turns. */
  readonly shortestPass: number;
  /** It can set off in any direction from wherever it fits. */
  readonly isNimble: boolean;
  readonly hasTime: () => boolean;
  readonly #model: MotionModel;
  readonly #gentleRadius: number;

  constructor(world: World, settings: RobotSettings, { width, overlap = 0 }: Cover, curve: CurveName, budget: Budget) {
    const robot = resolveRobot(settings);
    const { sharpening } = FAMILIES[curve];
    this.hasTime = () => budget(WORK_PER_STEP);
    this.robot = robot;
    this.width = width;
    this.spacing = width - overlap;
    this.radius = STEERING_RESERVE * sharpening * robot.minTurnRadius;
    this.gap = Math.max(robot.margin + LEAST_SLACK, settings.preferredMargin ?? 0);
    this.size = Math.max(this.radius, outerRadius(robot), width / 2);
    this.shortestPass = this.size + 2 * this.radius;
    this.isNimble = this.radius === 0 && !robot.footprint;
    const gentle = Math.max(this.radius, GENTLE_TURN * outerRadius(robot));
    const swing = robot.footprint?.reduce((most, [x, y]) => Math.max(most, hypot(gentle + Math.abs(y), x) - gentle), 0);
    this.standOff = (swing ?? robot.radius) + this.gap;
    this.checker = new CollisionChecker(world, robot, budget);
    this.#model = new MotionModel(robot, sharpening, longRunFrom([0, 0]), 1, robot.maxDeceleration);
    this.#gentleRadius = gentle;
  }

  /** The way from one pass to the next, if it needs no search. */
  turn(from: Pose2D, to: Pose2D): readonly Primitive[] | undefined {
    const along = { length: this.size, turn: 0 };
    return turnBetweenRuns({ model: this.#model, checker: this.checker }, from, to, along, along);
  }

  /** A pose with room to turn round, to which a short arc leads on (`way` 1), or from which one leads here (−1). */
  wayOut(pose: Pose2D, way: 1 | -1): Pose2D | undefined {
    if (this.isNimble || this.#turnsRound(pose, way)) return pose;
    for (const length of [1, 2, 4].map((sizes) => way * sizes * this.size)) {
      for (const share of [0, 1, -1, 2, -2]) {
        const radius = Math.max(this.radius, this.#gentleRadius / Math.abs(share));
        const arc = primitiveFrom(pose, length, (Math.sign(share) * length) / radius);
        const fits = Math.abs(arc.turn) < Math.PI && this.checker.isClear([arc]);
        if (fits && this.#turnsRound(poseAfter(arc), way)) return poseAfter(arc);
      }
    }
    return undefined;
  }

  #turnsRound(pose: Pose2D, way: number): boolean {
    const { radius, checker, robot } = this;
    return [1, -1].some((side) => {
      if (!robot.canReverse || radius === 0)
        return checker.isClear([primitiveFrom(pose, way * FULL_TURN * radius, side * FULL_TURN)]);
      const first = primitiveFrom(pose, way * QUARTER_TURN * radius, side * QUARTER_TURN);
      return checker.isClear([first, primitiveFrom(poseAfter(first), -first.length, first.turn)]);
    });
  }
}
