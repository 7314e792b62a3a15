// What is on show, worked out from what the server sent, the playhead and the view.

import { computed, type ReadonlySignal } from "@preact/signals";
import { missionOf } from "../../src/model/apply.ts";
import { isEqual } from "../../src/model/equal.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { type Pose, positionOf, type Scenario } from "../../src/model/scenario.ts";
import type { Picture, RobotMarker } from "../draw/picture.ts";
import { problemsOf } from "../model/fleet.ts";
import { placeOf } from "../model/items.ts";
import { sampleAt, sampleNear, samplesOf } from "../model/plan-samples.ts";
import { EMPTY_SCENE, isLive, missionsOf, movedScenario, provenPlan, type Scene, silenceOf } from "../model/scene.ts";
import { isBent, setterOf, spanGroupNear, spanGroupsOf } from "../model/span-groups.ts";
import { CONDITIONS, isTrouble, verdictOf } from "../model/verdict.ts";
import { speedOf } from "../model/waiting.ts";
import { type Subject, warningsAbout } from "../model/warnings.ts";
import type { Editor } from "./editor.ts";
import type { Playback } from "./playback.ts";
import type { Preferences } from "./preferences.ts";
import type { Session } from "./session.ts";
import type { ViewState } from "./view-state.ts";

interface Sources {
  readonly session: Session;
  readonly editor: Editor;
  readonly playback: Playback;
  readonly preferences: Preferences;
  readonly view: ViewState;
}

/** Keeps its value for as long as an equal one is worked out, so that the page is not drawn again for every pose. */
export function steady<T>(compute: () => T): ReadonlySignal<T> {
  let last: T;
  return computed(() => {
    const next = compute();
    if (!isEqual(next, last)) last = next;
    return last;
  });
}

/** Poses that are left from an earlier run have no place in a preview. */
function withoutPoses(scene: Scene): Scene {
  if (!isLive(scene)) return scene;
  const robots = new Map([...scene.robots].map(([robotId, { plan }]) => [robotId, { robotId, plan }]));
  return { ...scene, robots, waitingSince: EMPTY_SCENE.waitingSince };
}

/** Where a robot of a fleet is shown that has neither a pose nor a path. */
function startOf(scenario: Scenario, robotId: string): Pose | undefined {
  const start = missionsOf(scenario).get(robotId)?.waypoints[0];
  return start && { x: start.x, y: start.y, heading: start.heading ?? 0, speed: 0 };
}

export class ViewModel {
  readonly #from: Sources;

  constructor(sources: Sources) {
    this.#from = sources;
  }

  readonly scene = computed((): Scene => {
    const { session, editor, playback } = this.#from;
    const past = playback.mode.value === "replay" ? playback.run.value.sceneAt(playback.time.value) : undefined;
    if (past) return past;
    const scene = { ...session.scene.value, scenario: editor.scenario.value };
    return playback.mode.value === "preview" ? withoutPoses(scene) : scene;
  });

  readonly scenario = computed(() => this.scene.value.scenario);

  readonly zones = computed(() => this.scenario.value.zones);

  /** The robot that the figures, plots and panels are about. */
  readonly robotId = computed(() => {
    const chosen = this.#from.view.robotId.value;
    return missionOf(this.scenario.value, chosen) ? chosen : DEFAULT_ROBOT;
  });

  readonly mission = computed(() => missionOf(this.scenario.value, this.robotId.value) ?? this.scenario.value);
  readonly robot = computed(() => resolveRobot(this.mission.value.robot));
  readonly result = computed(() => this.scene.value.robots.get(this.robotId.value)?.plan);
  readonly plan = computed(() => provenPlan(this.scene.value, this.robotId.value));
  readonly error = computed(() => (this.result.value?.status === "failed" ? this.result.value.error : undefined));
  readonly #verdicts = computed(() => {
    const scene = this.scene.value;
    return new Map([...scene.robots.keys()].map((robotId) => [robotId, verdictOf(scene, robotId)]));
  });
  readonly verdict = steady(() => verdictOf(this.scene.value, this.robotId.value));
  readonly isFleet = computed(() => this.scenario.value.robots.length > 0);
  readonly outOfDate = computed(() => this.scene.value.outOfDate === true);
  readonly hasBridges = computed(() => Boolean(this.scene.value.bridges?.size));
  /** The robots in trouble on the map, the most pressing first. */
  readonly troubled = steady(() =>
    CONDITIONS.filter(isTrouble).flatMap((condition) =>
      [...this.#verdicts.value].flatMap(([robotId, verdict]) => (verdict.condition === condition ? robotId : [])),
    ),
  );
  /** How many robots and links are in trouble. */
  readonly troubles = computed(() => {
    const complaining = [...(this.scene.value.bridges ?? [])].filter(([, status]) => problemsOf(status).length > 0);
    return new Set([...this.troubled.value, ...complaining.map(([name, { robotId }]) => robotId ?? name)]).size;
  });
  /** The speed that the robot last reported, unless that is too long ago. */
  readonly reportedSpeed = computed(() => {
    const [scene, robot] = [this.scene.value, this.scene.value.robots.get(this.robotId.value)];
    return robot?.pose && !silenceOf(scene, robot) ? Number(speedOf(robot.pose).toFixed(2)) : undefined;
  });
  readonly driving = computed(() => this.scene.value.robots.get(this.robotId.value)?.pose !== undefined);
  readonly startWarnings = this.#warningsAbout("start");
  readonly robotWarnings = this.#warningsAbout("robot");
  readonly samples = computed(() => (this.plan.value ? samplesOf(this.plan.value) : []));
  /** The plan is not for the world on show, and has not been for long enough to see. */
  readonly stale = computed(() => {
    const isSlow = this.#from.session.planning.value || this.#from.playback.mode.value === "replay";
    return (
      isSlow && this.verdict.value.condition !== "idle" && !this.verdict.value.current && !this.scene.value.recorded
    );
  });

  /** The map then shows how the robots get on, and not why one path has its shape. */
  readonly watchesFleet = computed(() => this.isFleet.value && this.#from.view.tab.value === "fleet");

  readonly selected = computed(() => {
    const item = this.#from.view.selected.value;
    return item && placeOf(this.scenario.value, item) ? item : undefined;
  });

  /** The span that was picked, or else one that the selected obstacle bends. */
  readonly spanGroup = computed(() => {
    const { view, preferences } = this.#from;
    const [plan, at, item] = [this.plan.value, view.spanAt.value, this.selected.value];
    if (!plan || !preferences.shows("method")) return undefined;
    if (at) return spanGroupNear(plan, at);
    if (item?.kind !== "obstacle") return undefined;
    return spanGroupsOf(plan).find(({ workings }) => workings && isBent(workings) && setterOf(workings) === item.id);
  });

  readonly markers = computed((): RobotMarker[] => {
    const { playback } = this.#from;
    const [scene, isPreview] = [this.scene.value, playback.mode.value === "preview"];
    return [...scene.robots.values()].flatMap((robot) => {
      const { robotId, plan } = robot;
      const planned = isPreview && plan?.status === "ok" && sampleAt(samplesOf(plan), "time", playback.time.value);
      const pose = robot.pose ?? (planned || (isPreview && this.isFleet.value && startOf(scene.scenario, robotId)));
      const verdict = this.#verdicts.value.get(robotId);
      return pose && verdict ? [{ robotId, pose, age: silenceOf(scene, robot), verdict }] : [];
    });
  });

  /** Where along its plan the robot is. */
  readonly sample = computed(() => {
    const { playback } = this.#from;
    if (playback.mode.value === "preview") return sampleAt(this.samples.value, "time", playback.time.value);
    const { progress, pose } = this.scene.value.robots.get(this.robotId.value) ?? {};
    if (progress) return sampleAt(this.samples.value, "distance", progress.distance);
    return pose && this.samples.value[0];
  });

  readonly #recordedGhost = computed(() => {
    const cursor = this.#from.view.cursor.value;
    const { file, run } = this.#from.playback;
    if (cursor?.within !== "recording" || file.value) return undefined;
    return run.value.sceneAt(cursor.time)?.robots.get(this.robotId.value)?.pose;
  });

  /** Where along the plan the cursor is. */
  readonly cursorSample = computed(() => {
    const [cursor, recorded] = [this.#from.view.cursor.value, this.#recordedGhost.value];
    if (recorded) return sampleNear(this.samples.value, positionOf(recorded));
    return cursor?.within === "plan" ? sampleAt(this.samples.value, "time", cursor.time) : undefined;
  });

  readonly #trail = computed(() => {
    const { playback } = this.#from;
    const time = playback.time.value;
    if (playback.mode.value !== "preview") return playback.run.value.trail(this.robotId.value, time);
    return this.samples.value.filter((sample) => sample.time <= time).map(positionOf);
  });

  /** In a preview, what moves does so with the playhead. */
  readonly #sceneMovedOn = computed((): Scene => {
    const [scene, { mode, time }] = [this.scene.value, this.#from.playback];
    const ageOf = (id: string) => (mode.value === "preview" ? time.value : (scene.ages.get(id) ?? 0));
    return { ...scene, scenario: movedScenario(scene.scenario, ageOf) };
  });

  readonly #hidden = computed(() => [
    ...this.#from.preferences.hidden.value,
    ...(this.watchesFleet.value ? (["method", "gap", "swept", "band"] as const) : []),
    // Over hundreds of rows these would hide what is swept.
    ...(this.mission.value.cover && !this.#from.view.spanAt.value ? (["method", "swept"] as const) : []),
  ]);

  readonly picture = computed(
    (): Picture => ({
      scene: this.#sceneMovedOn.value,
      hidden: this.#hidden.value,
      slowPlaces: this.#from.view.slowPlaces.value,
      robotId: this.robotId.value,
      markers: this.markers.value,
      ghost: this.#recordedGhost.value ?? this.cursorSample.value,
      trail: this.#trail.value,
      stale: this.stale.value,
      sweptAreas:
        this.#from.view.sweptAreas.value?.plan === this.plan.value ? this.#from.view.sweptAreas.value : undefined,
      selected: this.selected.value,
      spanGroup: this.spanGroup.value,
      litSegment: this.#from.view.litSegment.value,
      sketch: this.#from.view.sketch.value,
    }),
  );

  /** It depends on the plan and not on the scene, so that the panels are not drawn again for every pose. */
  #warningsAbout(subject: Subject) {
    return computed(() => warningsAbout(subject, this.plan.value?.warnings ?? [], this.driving.value));
  }
}
