import { computed } from "@preact/signals";
import type { Client, ClientEvent } from "../../src/client/client.ts";
import type { Change } from "../../src/client/protocol.ts";
import { boxesMeet } from "../../src/geometry/box.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { DEFAULT_ROBOT, type Message, type PlanReply } from "../../src/model/message.ts";
import { hasVelocity } from "../../src/model/moving.ts";
import { isSimulatedSensor } from "../../src/simulator/sensor.ts";
import { type Camera, fitted, holding, toPixel, visibleBox } from "../model/camera.ts";
import { about, describeMessage } from "../model/describe.ts";
import { extentOf } from "../model/extent.ts";
import { hasRealRobot, isLive, isUnused, missionsOf } from "../model/scene.ts";
import type { SpanGroup } from "../model/span-groups.ts";
import { Editor } from "./editor.ts";
import { Journal } from "./journal.ts";
import { Playback } from "./playback.ts";
import { Preferences, type Storage } from "./preferences.ts";
import { type Mark, Recording } from "./recording.ts";
import { Session } from "./session.ts";
import { ViewModel } from "./view-model.ts";
import { ViewState } from "./view-state.ts";

const LEGIBLE_PIXELS = 40;
/** How much of the map's top a failure's banner may cover. */
const BANNER_PIXELS = 130;

const isFrame = (message: Message, simulated?: boolean): boolean =>
  message.type === "obstacles.set" &&
  ((simulated === true && isSimulatedSensor(message.group)) || message.obstacles.some(hasVelocity));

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
  /** The robots that have no plan. A failure takes the camera only when it begins. */
  readonly #failing = new Set<string>();

  constructor(client: Client, storage: () => Storage) {
    this.preferences = new Preferences(storage);
    this.session = new Session(client, this.view.robotId, (event) => this.#receive(event));
    this.playback = new Playback(this.session.scene, this.recording);
    const replaying = computed(() => this.playback.mode.value === "replay");
    this.editor = new Editor(this.session, this.journal, replaying);
    this.viewModel = new ViewModel(this);
  }

  fit(): void {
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

  /** Brings a span into view, and zooms in on one that is too small to make out. */
  revealPiece({ centre, polygon }: SpanGroup): void {
    const size = distance(polygon[0], polygon[polygon.length - 1]);
    if (size * this.view.camera.value.scale < LEGIBLE_PIXELS) this.zoomTo(centre, Math.max(1, 4 * size));
    else this.reveal(centre);
  }

  #inView(place: Point): boolean {
    return boxesMeet(visibleBox(this.view.camera.value, -20), [...place, ...place]);
  }

  #receive(event: ClientEvent): void {
    const scene = this.session.scene.value;
    if (event.type === "snapshot") this.#startOver();
    if (event.type === "change") this.#changed(event);
    if (event.type === "plan") this.#planned(event);
    // The banner of the outage tells of a shutdown.
    if (event.type === "notice")
      this.journal[event.code === "shutting-down" ? "note" : "tell"]("warning", event.message);
    if (this.#offering && !isUnused(scene)) {
      this.#offering = false;
      if (this.view.dialog.value === "examples") this.view.dialog.value = undefined;
    }
    if (isLive(scene) !== this.#live) this.#rewind();
    if (hasRealRobot(scene) && !this.#live) this.#refit();
    this.#live = isLive(scene);
    const news = ["snapshot", "change", "plan", "progress", "kept", "simulation"].includes(event.type);
    if (this.#live && news) this.recording.record(this.session.now.value, scene);
  }

  #startOver(): void {
    this.editor.reset();
    this.#rewind();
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
    if (camera.value === this.#fitted && !held.value && !sketch.value) this.fit();
  }

  #showNewScenario(): void {
    const busy = [...missionsOf(this.viewModel.scenario.value)].find(([, { waypoints }]) => waypoints.length > 0);
    this.view.robotId.value = busy?.[0] ?? DEFAULT_ROBOT;
    this.#failing.clear();
    this.view.deselect();
    this.fit();
  }

  #rewind(): void {
    this.recording.clear();
    this.playback.reset();
  }

  #changed({ message, ref, simulated, derived }: Change): void {
    // Sensors would fill the journal ten times a second.
    if (message.type === "pose" || message.type === "scan" || derived) return;
    // A simulation that starts again sets the scenario anew, but with every client's edits in it.
    const restart = simulated && message.type === "scenario.set";
    if (ref === undefined && !restart) this.editor.giveWayTo(message);
    if (message.type === "scenario.set") {
      this.#rewind();
      if (!restart) this.#showNewScenario();
    }
    if (message.type === "map.set") this.#refit();
    if (isFrame(message, simulated)) return;
    this.journal.note("info", describeMessage(message));
    this.#mark("event", describeMessage(message));
  }

  #planned({ robotId, plan }: PlanReply): void {
    if (plan.status === "ok") {
      this.#failing.delete(robotId);
      this.#mark("replan", about(robotId, "New plan"));
      return;
    }
    const { message, at } = plan.error;
    this.journal.note("error", about(robotId, message));
    this.#mark("failure", about(robotId, message));
    if (at && !this.#failing.has(robotId) && robotId === this.viewModel.robotId.value) this.#showFailure(at);
    this.#failing.add(robotId);
  }

  /** The map never moves under a hand that is at work on it, nor while it shows the past. */
  #showFailure(at: Point): void {
    const busy = this.view.held.value || this.view.sketch.value || this.playback.mode.value === "replay";
    if (busy) return;
    const camera = this.view.camera.value;
    const [left, top] = toPixel(camera, at);
    const clear = Math.min(BANNER_PIXELS, camera.height / 2);
    if (!this.#inView(at)) this.zoomTo(at);
    else if (top < clear) this.view.camera.value = holding(camera, at, [left, clear]);
  }

  #mark(kind: Mark["kind"], text: string): void {
    if (this.#live) this.recording.mark({ time: this.session.now.value, kind, text });
  }
}
