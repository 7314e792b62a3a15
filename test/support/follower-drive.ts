// A robot with late, noisy poses and a slow drive, in a loop with the exported follower and a live planner.
import { createFollower, type Follower, type MeasuredPose, type VelocityCommand } from "../../src/control/index.ts";
import { nearestParameter, pointAt } from "../../src/geometry/bezier.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { createPlanner, type LivePlanner, type MessageInput, type PlanResult, type Span } from "../../src/index.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { Drift, normal } from "../../src/simulator/noise.ts";

const [PERIOD, SUBSTEPS] = [0.05, 5];

export interface Conditions {
  /** In metres: white noise in each pose, and a drift as the simulator has. The heading gets half as many radians. */
  jitter?: number;
  drift?: number;
  /** In seconds: how late poses come, and how late commands take effect. */
  lag?: number;
  delay?: number;
  /** The time constant of the motors. */
  motor?: number;
  /** The `delay` that the follower is given, by default the sum of those two. */
  told?: number;
  seed?: number;
  /** Is asked at each step whether the pose, or its reply, is lost. */
  loses?: (time: number) => "pose" | "reply" | undefined;
  /** A message for the planner at this step, if any. */
  edit?: (time: number) => MessageInput | undefined;
  seconds?: number;
}

export function driveWithFollower(scenario: object, conditions: Conditions = {}) {
  const { jitter = 0, drift = 0, lag = 0, delay = 0, motor = 0, seed = 1, seconds = 120, loses, edit } = conditions;
  const [planner, random] = [createPlanner(scenario) as LivePlanner, seededRandom(seed)];
  const follower = createFollower(planner.scenario, { delay: conditions.told ?? delay + motor }) as Follower;
  const robot = resolveRobot(planner.scenario.robot);
  const drifts = [1, 1, 0.5].map((scale) => new Drift(scale * drift, random));
  const { x, y, heading = 0 } = planner.scenario.waypoints[0];
  const body = { x, y, heading, speed: 0, sideSpeed: 0, turnRate: 0 };
  const [poses, commands, plans]: [MeasuredPose[], VelocityCommand[], PlanResult[]] = [[], [], []];
  const steps: (typeof body & { command: VelocityCommand; spans?: readonly Span[] })[] = [];
  let arrivedAt: number | undefined;
  const tell = (message: MessageInput, time: number) => {
    const reply = planner.send(message);
    if (reply.type === "error") throw new Error(reply.error.message);
    if (reply.type === "plan") plans.push(reply.plan);
    if (reply.type === "progress" && reply.arrived) arrivedAt = time;
    if (loses?.(time) !== "reply") follower.receive(reply, time);
  };
  for (let tick = 0; tick * PERIOD < seconds && arrivedAt === undefined; tick++) {
    const time = tick * PERIOD;
    const [dx, dy, turn] = drifts.map(({ value }, axis) => value + (axis < 2 ? 1 : 0.5) * jitter * normal(random));
    const sideways = body.sideSpeed !== 0 && { sideSpeed: body.sideSpeed };
    poses.push({ x: body.x + dx, y: body.y + dy, heading: body.heading + turn, speed: body.speed, ...sideways, time });
    const late = poses[tick - Math.round(lag / PERIOD)];
    // The first pose is exact, so that every run drives the same plan.
    const pose = late && plans.length === 0 ? { ...late, x, y, heading } : late;
    if (pose && loses?.(time) !== "pose") tell(follower.locate(pose, time), time);
    const message = edit?.(time);
    if (message) tell(message, time);
    commands.push(follower.command(time));
    const command = commands[tick - Math.round(delay / PERIOD)] ?? body;
    for (let i = 0, dt = PERIOD / SUBSTEPS; i < SUBSTEPS; i++) {
      for (const key of ["speed", "sideSpeed", "turnRate"] as const)
        body[key] += (command[key] - body[key]) * (motor ? 1 - Math.exp(-dt / motor) : 1);
      const most = Math.abs(body.speed) / robot.minTurnRadius;
      const turned = dt * (robot.minTurnRadius ? Math.max(-most, Math.min(most, body.turnRate)) : body.turnRate);
      const [cos, sin] = [Math.cos(body.heading + turned / 2), Math.sin(body.heading + turned / 2)];
      body.x += dt * (body.speed * cos - body.sideSpeed * sin);
      body.y += dt * (body.speed * sin + body.sideSpeed * cos);
      body.heading += turned;
    }
    for (const error of drifts) error.advance(Math.hypot(body.speed, body.sideSpeed) * PERIOD);
    const spans = plans.map((plan) => (plan.status === "ok" ? plan.spans : [])).findLast(({ length }) => length > 0);
    steps.push({ ...body, command: commands[tick], spans });
  }
  const [goal] = planner.scenario.waypoints.slice(-1);
  return {
    steps,
    plans,
    arrivedAt,
    /** How far it truly ended from its last waypoint. */
    miss: Math.hypot(body.x - goal.x, body.y - goal.y),
    /** How far it truly was from its path at each step. */
    errors: () => steps.flatMap((step) => (step.spans ? distanceToPath(step.spans, [step.x, step.y]) : [])),
  };
}

const distanceToPath = (spans: readonly Span[], at: [number, number]) =>
  Math.min(
    ...spans.map((span) => {
      const [x, y] = pointAt(span, nearestParameter(span, at));
      return Math.hypot(x - at[0], y - at[1]);
    }),
  );
