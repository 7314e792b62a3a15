// A recording's messages, reduced as the server did. A cover's passes are laid, but no plan is made.

import type { RobotMirror } from "../../src/client/mirror.ts";
import { type PlacedEntry, RecordingError } from "../../src/formats/recording.ts";
import { distance } from "../../src/geometry/point.ts";
import { unlimited } from "../../src/model/budget.ts";
import type { Message } from "../../src/model/message.ts";
import { parseMessage } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import { EMPTY_SCENARIO, positionOf } from "../../src/model/scenario.ts";
import { stampFault } from "../../src/replan/clock.ts";
import { awaitsPasses } from "../../src/replan/cover.ts";
import { nextWaypoint } from "../../src/replan/itinerary.ts";
import { jobFor, runJob } from "../../src/replan/job.ts";
import { forecastsOf } from "../../src/replan/moving/tracked.ts";
import { admit, reduce } from "../../src/replan/reducer.ts";
import { Site } from "../../src/replan/site.ts";
import { initialState, type RobotState, type State } from "../../src/replan/state.ts";
import { inBodyFrame } from "../../src/timing/kinematics.ts";
import { EMPTY_SCENE, type Scene } from "../model/scene.ts";
import { isStanding, waitsAfter } from "../model/waiting.ts";

/** All that is needed to read on from the end of a line. */
export interface Bookmark extends Pick<PlacedEntry, "line" | "end"> {
  readonly state: State;
  readonly scene: Scene;
}

/** In metres. A robot that stands this near one of its waypoints is at work there, and not held up. */
const AT_A_WAYPOINT = 0.5;

function mirrorOf({ id, pose, seen, itinerary, mission }: RobotState): RobotMirror {
  if (!pose || !seen) return { robotId: id };
  const next = nextWaypoint(itinerary, mission)?.id ?? null;
  const progress = { next, distance: 0, arrived: next === null };
  return { robotId: id, pose: inBodyFrame(pose), poseAt: seen.at * 1000, simulated: seen.simulated, progress };
}

const isHeldUp = ({ pose, mission, itinerary }: RobotState): boolean =>
  pose !== undefined &&
  isStanding({ pose }) &&
  nextWaypoint(itinerary, mission) !== undefined &&
  !mission.waypoints.some((waypoint) => distance(positionOf(waypoint), positionOf(pose)) < AT_A_WAYPOINT);

export class SceneReader {
  readonly #file: string;
  readonly #site: Site;
  #state: State;
  #waitingSince: Scene["waitingSince"];

  constructor(file: string, from?: Bookmark) {
    this.#file = file;
    this.#state = from?.state ?? initialState(EMPTY_SCENARIO, -1);
    this.#waitingSince = (from?.scene ?? EMPTY_SCENE).waitingSince;
    this.#site = new Site(this.#state.scenario);
  }

  get time(): number {
    return this.#state.now;
  }

  /** Gives the message of an entry that has one. It throws a `RecordingError` at one that a server would refuse. */
  take({ time, message: input, checkpoint, simulated, elapsed, line }: PlacedEntry): Message | undefined {
    if (checkpoint !== undefined) return undefined;
    const [state, now] = [this.#state, Math.max(time, this.time)];
    const message = parseMessage(input, state.scenario);
    // A recording's time leaves out when no server ran, and its stamps do not.
    const resumed = !isFailure(message) && stampFault(state.clock, message, now) !== undefined;
    const origin = { simulated, elapsed, resumed };
    const event = isFailure(message) ? message : admit(state, message, now, origin, this.#site);
    if (isFailure(event)) throw new RecordingError(`${this.#file}, line ${line}: ${event.error.message}`);
    this.#state = reduce(state, event, now, this.#site).state;
    for (const robot of this.#state.robots.filter(awaitsPasses)) {
      const job = jobFor(this.#state, robot, "plan");
      const laid = { job, scenario: event.scenario, result: runJob(job, this.#site, unlimited) };
      this.#state = reduce(this.#state, { type: "result", ...laid }, now, this.#site).state;
    }
    return event.message;
  }

  scene(): Scene {
    const { scenario, robots, now, clock } = this.#state;
    const heldUp = robots.filter(isHeldUp).map(({ id }) => id);
    this.#waitingSince = waitsAfter(this.#waitingSince, heldUp, now);
    return {
      ...EMPTY_SCENE,
      recorded: true,
      time: now,
      scenario,
      robots: new Map(robots.map((robot) => [robot.id, mirrorOf(robot)])),
      simulation: { running: true, time: clock.now },
      ages: new Map(forecastsOf(this.#state).map(({ obstacle, age }) => [obstacle.id, age])),
      waitingSince: this.#waitingSince,
    };
  }

  bookmark({ line, end }: PlacedEntry): Bookmark {
    return { line, end, state: this.#state, scene: this.scene() };
  }
}
