// The server's state, as a client works it out from what it is sent.

import { apply } from "../model/apply.ts";
import { DEFAULT_ROBOT } from "../model/message.ts";
import { isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { baselineAfter } from "../simulator/baseline.ts";
import type { BridgeStatus, Change, RobotSnapshot, ServerMessage, SimulationState, Snapshot } from "./protocol.ts";

export interface RobotMirror extends Omit<RobotSnapshot, "poseAge"> {
  /** When the pose came, by this machine's `Date.now()`. */
  readonly poseAt?: number;
}

/** Never changed in place: a part that is the same object as before is unchanged. */
export interface Mirror {
  readonly revision: number;
  readonly scenario: Scenario;
  /** The scenario without what a simulation has played into it. Absent if none has. */
  readonly baseline?: Scenario;
  /** Every robot of the scenario, the default one first. */
  readonly robots: ReadonlyMap<string, RobotMirror>;
  /** The revision of the last edit whose plans are still to come. While there is one, the plans may be stale. */
  readonly awaited?: number;
  readonly planningTime: number;
  readonly simulation: SimulationState;
  readonly maySteer: boolean;
  /** What the bridges have reported, by name. Absent until one has. */
  readonly bridges?: ReadonlyMap<string, BridgeStatus>;
}

export const robotIdsOf = (scenario: Scenario): string[] => [DEFAULT_ROBOT, ...scenario.robots.map(({ id }) => id)];

export function mirrorOf(snapshot: Snapshot): Mirror {
  const { revision, scenario, planning, planningTime, simulation, maySteer } = snapshot;
  const robots = new Map<string, RobotMirror>();
  for (const { poseAge, ...robot } of snapshot.robots) {
    robots.set(robot.robotId, poseAge === undefined ? robot : { ...robot, poseAt: Date.now() - poseAge * 1000 });
  }
  const bridges = snapshot.bridges && new Map(snapshot.bridges.map(({ name, ...status }) => [name, status]));
  return {
    revision,
    scenario,
    baseline: snapshot.baseline,
    robots,
    bridges,
    awaited: planning ? revision : undefined,
    planningTime,
    simulation,
    maySteer,
  };
}

/** The mirror after one more message, or undefined if that does not fit it and only a new snapshot can help. */
export function reflect(mirror: Mirror, message: ServerMessage): Mirror | undefined {
  switch (message.type) {
    case "change":
      return afterChange(withBaseline(mirror, message), message);
    case "plan": {
      const { robotId, plan, planId, released, waitingFor } = message;
      return withRobot(mirror, robotId, { plan, planId, progress: undefined, released, waitingFor });
    }
    case "progress": {
      const { robotId, next, distance, arrived, released, waitingFor } = message;
      return withRobot(mirror, robotId, { progress: { next, distance, arrived }, released, waitingFor });
    }
    case "kept": {
      const { robotId, released, waitingFor } = message;
      const isNews = released !== undefined || mirror.robots.get(robotId)?.released !== undefined;
      return isNews ? withRobot(mirror, robotId, { released, waitingFor }) : mirror;
    }
    case "planned": {
      const awaited = message.revision < (mirror.awaited ?? 0) ? mirror.awaited : undefined;
      return { ...mirror, awaited, planningTime: message.planningTime };
    }
    case "simulation":
      return { ...mirror, simulation: { running: message.running, time: message.time } };
    case "bridge": {
      const bridges = new Map(mirror.bridges);
      if (message.status) bridges.set(message.name, message.status);
      else bridges.delete(message.name);
      return { ...mirror, bridges };
    }
    case "heartbeat":
      return { ...mirror, simulation: message.simulation };
    default:
      return mirror;
  }
}

function withBaseline(mirror: Mirror, { message, simulated = false, derived }: Change): Mirror {
  const baseline = derived ? mirror.baseline : baselineAfter(mirror.baseline, mirror.scenario, message, simulated);
  return baseline === mirror.baseline ? mirror : { ...mirror, baseline };
}

function afterChange(mirror: Mirror, { revision, message, simulated }: Change): Mirror | undefined {
  if (message.type === "scan") return { ...mirror, revision };
  if (message.type === "pose") {
    const { x, y, heading, speed, robotId = DEFAULT_ROBOT } = message;
    return withRobot({ ...mirror, revision }, robotId, {
      pose: { x, y, heading, speed, ...(message.sideSpeed !== undefined && { sideSpeed: message.sideSpeed }) },
      poseAt: Date.now(),
      simulated,
    });
  }
  const scenario = apply(mirror.scenario, message);
  if (isFailure(scenario)) return undefined;
  const kept = message.type === "scenario.set" ? undefined : mirror.robots;
  const robots = new Map(robotIdsOf(scenario).map((robotId) => [robotId, kept?.get(robotId) ?? { robotId }]));
  return { ...mirror, revision, scenario, robots, awaited: revision };
}

function withRobot(mirror: Mirror, robotId: string, news: Partial<RobotMirror>): Mirror {
  const robot = mirror.robots.get(robotId);
  return robot ? { ...mirror, robots: new Map(mirror.robots).set(robotId, { ...robot, ...news }) } : mirror;
}
