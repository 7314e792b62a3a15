import { computed } from "@preact/signals";
import type { Client, ClientEvent } from "../../src/client/client.ts";
import type { Change } from "../../src/client/protocol.ts";
import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { DEFAULT_ROBOT, type PlanReply } from "../../src/model/message.ts";
import type { PlanError } from "../../src/model/plan.ts";
import { positionOf } from "../../src/model/scenario.ts";
import { type Camera, fitted, visibleBox } from "../model/camera.ts";
import { about, describeMessage, isSensorFrame } from "../model/describe.ts";
import { extentOf } from "../model/extent.ts";
import { hasRealRobot, isLive, isUnused, missionsOf, silenceOf } from "../model/scene.ts";
import type { SpanGroup } from "../model/span-groups.ts";
import { watchCoverage } from "./coverage.ts";
import { Editor } from "./editor.ts";
import { keepFollowing } from "./fleet.ts";
import { Journal } from "./journal.ts";
import { Playback, type RecordedFile } from "./playback.ts";
import { Preferences, type Storage } from "./preferences.ts";
import { type Mark, Recording } from "./recording.ts";
import { Session } from "./session.ts";
import { ViewModel } from "./view-model.ts";
import { ViewState } from "./view-state.ts";

const LEGIBLE_PIXELS = 40;
/** In metres: how much floor is shown with a robot that is gone to, and round it and its failure. */
const ROBOT_VIEW = 20;
const ROOM_ROUND = 3;

/** The parts of the page's state, and how the server's news reaches each. It needs no browser. */
export class Dashboard {
  readonly journal = new Journal();
  readonly recording = new Recording();
  readonly view = new ViewState();
  readonly preferences: Preferences;
  readonly session: Session;
  readonly playback: Playback;
  readonly editor: Editor;
  readonly viewModel: ViewModel;
  /** While the camera is this one, the user has not moved it, and it may follow the size of the window. */
  #fitted?: Camera;
  #live = false;
  /** The list of scenarios is open because the server held nothing, and not because it was asked for. */
  #offering = false;
  /** For each robot that has no plan, why. It is answered at every pose, and the same answer again is no news. */
  readonly #failing = new Map<string, string>();
  /** Each robot's last. The server sends a plan again whenever the page asks for it in another form. */
  #planIds = new Map<string, number | undefined>();
  /** What would disturb a replay waits for its end. */
  #afterReplay = new Map<string, () => void>();

  constructor(client: Client, storage: () => Storage) {
    this.preferences = new Preferences(storage);
    this.session = new Session(client, this.view.robotId, (event) => this.#receive(event));
    this.playback = new Playback(this.session.scene, this.recording);
    const replaying = computed(() => this.playback.mode.value === "replay");
    this.editor = new Editor(this.session, this.journal, replaying);
    this.viewModel = new ViewModel(this);
    replaying.subscribe((isReplay) => {
      if (isReplay) return;
      const due = [...this.#afterReplay.values()];
      this.#afterReplay = new Map();
      for (const act of due) act();
    });
    keepFollowing(this);
    watchCoverage(this);
  }

  fit(): void {
    this.view.following.value = false;
    this.view.camera.value = this.#fitted = fitted(this.view.camera.value, extentOf(this.viewModel.scene.value));
  }

  resize(width: number, height: number): void {
    const untouched = this.view.camera.value === this.#fitted;
    this.view.camera.value = { ...this.view.camera.value, width, height };
    if (untouched) this.fit();
  }

  /** Brings a place into view, if it is not. */
  reveal(centre: Point): void {
    if (!this.#inView(centre)) this.view.camera.value = { ...this.view.camera.value, centre };
  }

  /** Centres a place, and zooms in until at most so many metres fill the map's shorter side. */
  zoomTo(centre: Point, metres = 8): void {
    const camera = this.view.camera.value;
    const scale = Math.max(camera.scale, Math.min(camera.width, camera.height) / metres);
    this.view.camera.value = { ...camera, centre, scale };
  }

  /** Puts a robot on show and goes to it, with another place in view too if one is given. */
  goTo(robotId: string, also?: Point): void {
    this.view.robotId.value = robotId;
    const marker = this.viewModel.markers.value.find((one) => one.robotId === robotId);
    const isThere = this.viewModel.driving.value || !also;
    const places = [isThere && marker ? positionOf(marker.pose) : undefined, also].filter(
      (place) => place !== undefined,
    );
    if (places.length === 2) this.view.camera.value = fitted(this.view.camera.value, boxAround(places, ROOM_ROUND));
    else if (places.length === 1) this.zoomTo(places[0], also ? undefined : ROBOT_VIEW);
  }

  /** Shows a file in place of the server's world, until the playback is reset. */
  showFile(file: RecordedFile): void {
    this.playback.open(file);
    this.#showNewScenario();
    this.#onceLive("scenario", () => this.#showNewScenario());
  }

  /** Brings a span into view, and zooms in on one that is too small to make out. */
  revealPiece({ centre, polygon }: SpanGroup): void {
    const size = distance(polygon[0], polygon[polygon.length - 1]);
    if (size * this.view.camera.value.scale < LEGIBLE_PIXELS) this.zoomTo(centre, Math.max(1, 4 * size));
    else this.reveal(centre);
  }

  #inView(place: Point): boolean {
    return boxesMeet(visibleBox(this.view.camera.value, -20), [...place, ...place]);
  }

  #receive(event?: ClientEvent): void {
    const scene = this.session.scene.value;
    if (event?.type === "snapshot") {
      this.#startOver();
      this.#planIds = new Map(event.robots.map(({ robotId, planId }) => [robotId, planId]));
      for (const { robotId, plan } of event.robots) if (plan?.status === "failed") this.#failed(robotId, plan.error);
    }
    if (event?.type === "change") this.#changed(event);
    if (event?.type === "plan") this.#planned(event);
    // A shutdown, and a recording that fails, have banners of their own.
    if (event?.type === "notice")
      this.journal[["shutting-down", "recording-failed"].includes(event.code) ? "note" : "tell"](
        "warning",
        event.message,
      );
    if (this.#offering && !isUnused(scene)) {
      this.#offering = false;
      if (this.view.dialog.value === "examples") this.view.dialog.value = undefined;
    }
    if (isLive(scene) !== this.#live) this.#rewind();
    if (hasRealRobot(scene) && !this.#live) this.#refit();
    this.#live = isLive(scene);
    if (!this.#live) return;
    const { mode, time, file } = this.playback;
    if (mode.value === "preview" && [...scene.robots.values()].some((one) => one.pose && !silenceOf(scene, one)))
      this.playback.reset();
    this.recording.record(scene, mode.value === "replay" && !file.value ? time.value : undefined);
  }

  #startOver(): void {
    this.editor.reset();
    this.view.deselect();
    if (this.#fitted) this.journal.tell("info", "Connected again.");
    else {
      this.#showNewScenario();
      this.#offering = isUnused(this.viewModel.scene.value);
      if (this.#offering) this.view.dialog.value = "examples";
    }
  }

  /** Takes in what a robot has brought, unless the user has chosen a view or is at work on the map. */
  #refit(): void {
    const { camera, held, sketch } = this.view;
    if (camera.value === this.#fitted && !held.value && !sketch.value) this.#onceLive("fit", () => this.fit());
  }

  #showNewScenario(): void {
    const busy = [...missionsOf(this.viewModel.scenario.value)].find(([, { waypoints }]) => waypoints.length > 0);
    this.view.robotId.value = busy?.[0] ?? DEFAULT_ROBOT;
    if (this.viewModel.isFleet.value) this.view.tab.value = "fleet";
    this.view.deselect();
    this.fit();
  }

  #rewind(): void {
    this.#onceLive("rewind", () => {
      this.recording.clear();
      this.playback.reset();
    });
  }

  #onceLive(subject: string, act: () => void): void {
    if (this.playback.mode.value === "replay") this.#afterReplay.set(subject, act);
    else act();
  }

  #changed({ message, ref, simulated, derived }: Change): void {
    // Sensors would fill the journal ten times a second.
    if (message.type === "pose" || message.type === "scan" || derived) return;
    // A simulation that starts again sets the scenario anew, but with every client's edits in it.
    const restart = simulated && message.type === "scenario.set";
    if (ref === undefined && !restart) this.editor.giveWayTo(message);
    if (message.type === "scenario.set") {
      this.#rewind();
      this.#failing.clear();
      if (!restart) this.#onceLive("scenario", () => this.#showNewScenario());
    }
    if (message.type === "map.set") this.#refit();
    if (isSensorFrame(message, simulated)) return;
    this.journal.note("info", describeMessage(message));
    this.#mark("event", describeMessage(message));
  }

  #planned({ robotId, plan, planId }: PlanReply): void {
    const isRepeat = planId !== undefined && planId === this.#planIds.get(robotId);
    this.#planIds.set(robotId, planId);
    if (plan.status === "ok") this.#failing.delete(robotId);
    if (plan.status === "ok" && !isRepeat) this.#mark("replan", about(robotId, "New plan"), robotId);
    if (plan.status === "failed" && this.#failed(robotId, plan.error))
      this.#mark("failure", about(robotId, plan.error.message));
  }

  /** Whether it is news. The map never moves under a hand that is at work on it, nor while it shows the past. */
  #failed(robotId: string, { code, obstacle, waypointId, message, at }: PlanError): boolean {
    const [cause, before] = [String([code, obstacle, waypointId]), this.#failing.get(robotId)];
    if (cause === before) return false;
    this.#failing.set(robotId, cause);
    this.journal.note("error", about(robotId, message));
    const { held, sketch, following } = this.view;
    const isBusy = held.value || sketch.value || following.value || this.playback.mode.value === "replay";
    if (at && !before && !isBusy && robotId === this.viewModel.robotId.value && !this.#inView(at)) this.zoomTo(at);
    return true;
  }

  #mark(kind: Mark["kind"], text: string, robotId?: string): void {
    if (this.#live) this.recording.mark({ time: this.session.now.value, kind, text, robotId });
  }
}
