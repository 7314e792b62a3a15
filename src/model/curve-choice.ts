// A limit on steering needs a path whose curvature never jumps, so it has a say in the curve family.
import { invalidInput } from "./limits.ts";
import type { Failure } from "./plan.ts";
import { limitsSteering, type RobotSettings } from "./robot.ts";
import { type CurveName, DEFAULT_SETTINGS, type Scenario } from "./scenario.ts";

type Fleet = Pick<Scenario, "robot" | "robots">;

export const G2_CURVES: readonly CurveName[] = ["osculating", "hybrid", "tension"];

const steeredRobot = ({ robot, robots }: Fleet): RobotSettings | undefined =>
  limitsSteering(robot) ? robot : robots.find((other) => limitsSteering(other.robot))?.robot;

export const defaultCurve = (fleet: Fleet): CurveName => (steeredRobot(fleet) ? "osculating" : DEFAULT_SETTINGS.curve);

export function checkCurve(scenario: Scenario): Failure | undefined {
  const robot = !G2_CURVES.includes(scenario.curve) && steeredRobot(scenario);
  if (!robot) return undefined;
  const key = robot.maxCurvatureRate === undefined ? "maxAngularAcceleration" : "maxCurvatureRate";
  return invalidInput(
    `The curvature of the ${scenario.curve} curve jumps, so no speed keeps to ${key}. ` +
      `Set curve to ${G2_CURVES.slice(0, -1).join(", ")} or ${G2_CURVES.at(-1)}.`,
  );
}
