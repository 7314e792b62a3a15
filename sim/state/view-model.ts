// What is on show, worked out from what the server sent, the playhead and the view.
import { computed } from "@preact/signals";
import type { RobotMirror } from "../../src/client/mirror.ts";
import { missionOf } from "../../src/model/apply.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { positionOf } from "../../src/model/scenario.ts";
import type { Picture, RobotMarker } from "../draw/picture.ts";
import { placeOf } from "../model/items.ts";
import { sampleAt, sampleNear, samplesOf } from "../model/plan-samples.ts";
import { provenPlan, type Scene } from "../model/scene.ts";
import { isBent, setterOf, spanGroupNear, spanGroupsOf } from "../model/span-groups.ts";
import { namesOf, waitingForOf } from "../model/waiting.ts";
import { type Subject, warningsAbout } from "../model/warnings.ts";
import type { Editor } from "./editor.ts";
import type { Playback } from "./playback.ts";
import type { Preferences } from "./preferences.ts";
import type { Recording } from "./recording.ts";
import type { Session } from "./session.ts";
import type { ViewState } from "./view-state.ts";

interface Sources {
  readonly session: Session;
  readonly editor: Editor;
  readonly playback: Playback;
  readonly recording: Recording;
  readonly preferences: Preferences;
  readonly view: ViewState;
}

/** Seconds without a pose after which a robot is drawn hollow. */
const STALE_POSE = 1;

function markerOf({ robotId, pose, poseAt = 0, simulated }: RobotMirror, scene: Scene, now: number): RobotMarker[] {
  const age = now - poseAt / 1000;
  const paused = simulated && !scene.simulation.running;
  return pose ? [{ robotId, pose, age: age > STALE_POSE && !paused ? age : undefined }] : [];
}

export class ViewModel {
  readonly #from: Sources;

  constructor(sources: Sources) {
    this.#from = sources;
  }

  readonly scene = computed((): Scene => {
    const { session, editor, playback, recording } = this.#from;
    const past = playback.mode.value === "replay" ? recording.sceneAt(playback.time.value) : undefined;
    return past ?? { ...session.scene.value, scenario: editor.scenario.value };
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
  /** In words, so that the header is not drawn again for every pose. */
  readonly waitingFor = computed(() => namesOf(waitingForOf(this.scene.value.robots.get(this.robotId.value) ?? {})));
  readonly #driving = computed(() => this.scene.value.robots.get(this.robotId.value)?.pose !== undefined);
  readonly startWarnings = this.#warningsAbout("start");
  readonly robotWarnings = this.#warningsAbout("robot");
  readonly samples = computed(() => (this.plan.value ? samplesOf(this.plan.value) : []));
  readonly stale = computed(() => this.#from.session.planning.value && this.#from.playback.mode.value !== "replay");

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
    const { playback, session } = this.#from;
    const [scene, mode, time] = [this.scene.value, playback.mode.value, playback.time.value];
    return [...scene.robots.values()].flatMap((robot) => {
      if (mode !== "preview") return markerOf(robot, scene, mode === "live" ? session.now.value : time);
      const pose = robot.plan?.status === "ok" && sampleAt(samplesOf(robot.plan), "time", time);
      return pose ? [{ robotId: robot.robotId, pose }] : [];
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
    if (cursor?.within !== "recording") return undefined;
    return this.#from.recording.sceneAt(cursor.time)?.robots.get(this.robotId.value)?.pose;
  });

  /** Where along the plan the cursor is. */
  readonly cursorSample = computed(() => {
    const [cursor, recorded] = [this.#from.view.cursor.value, this.#recordedGhost.value];
    if (recorded) return sampleNear(this.samples.value, positionOf(recorded));
    return cursor?.within === "plan" ? sampleAt(this.samples.value, "time", cursor.time) : undefined;
  });

  readonly #trail = computed(() => {
    const { playback, recording } = this.#from;
    const time = playback.time.value;
    if (playback.mode.value !== "preview") return recording.trail(this.robotId.value, time);
    return this.samples.value.filter((sample) => sample.time <= time).map(positionOf);
  });

  readonly picture = computed(
    (): Picture => ({
      scene: this.scene.value,
      hidden: this.#from.preferences.hidden.value,
      robotId: this.robotId.value,
      markers: this.markers.value,
      ghost: this.#recordedGhost.value ?? this.cursorSample.value,
      trail: this.#trail.value,
      stale: this.stale.value,
      selected: this.selected.value,
      spanGroup: this.spanGroup.value,
      litSegment: this.#from.view.litSegment.value,
      sketch: this.#from.view.sketch.value,
    }),
  );

  /** It depends on the plan and not on the scene, so that the panels are not drawn again for every pose. */
  #warningsAbout(subject: Subject) {
    return computed(() => warningsAbout(subject, this.plan.value?.warnings ?? [], this.#driving.value));
  }
}
