import { batch } from "@preact/signals";
import { distance, lerp, type Point } from "../../src/geometry/point.ts";
import { holding, type Pixel, rounded, toWorld, zoomedAt } from "../model/camera.ts";
import { stationOf } from "../model/items.ts";
import { addWaypoint, remove } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { addStation, visit } from "../state/stations.ts";
import { type Tool, tabOf } from "../state/view-state.ts";
import { type Drag, dragOf, isDraggable, placeStation, placeWaypoint } from "./drags.ts";
import { type Hit, type HitQuery, hitTest } from "./hit.ts";
import { hover } from "./hover.ts";
import { menuFor } from "./menu.ts";
import { goesByCorners, Sketcher } from "./sketcher.ts";

export interface Pointer {
  readonly id: number;
  readonly pixel: Pixel;
  readonly touch?: boolean;
  /** The middle button, which pans whatever it is over. */
  readonly panOnly?: boolean;
}

/** In pixels. A finger's target is 44 across. */
export const HIT_RADIUS = { mouse: 7, touch: 22 };
/** In pixels. A hand moves a little as it clicks. */
export const DRAG_STARTS_AFTER = 6;
const LONG_PRESS_MS = 500;
const DOUBLE_CLICK_MS = 500;

type State =
  | { readonly name: "idle" }
  | { readonly name: "pressed"; readonly pointer: Pointer; readonly at: Point; readonly hit?: Hit }
  | { readonly name: "panning"; readonly held: Point }
  | { readonly name: "dragging"; readonly drag: Drag }
  | { readonly name: "pinching"; readonly held: Point; readonly scalePerSpread: number };

/** What was in use when a click began. */
interface Click {
  readonly tool: Tool;
  readonly at: Point;
  readonly time: number;
}

const IDLE: State = { name: "idle" };

/** Turns presses and moves on the map into edits and camera moves. It knows nothing of the DOM. */
export class Gestures {
  readonly sketcher: Sketcher;
  readonly #dashboard: Dashboard;
  readonly #down = new Map<number, Pixel>();
  #state = IDLE;
  #longPress?: ReturnType<typeof setTimeout>;
  /** The last two clicks, the newest first. A double click that ends a polygon must not also add a waypoint. */
  #clicks: Click[] = [];

  constructor(dashboard: Dashboard) {
    this.#dashboard = dashboard;
    this.sketcher = new Sketcher(dashboard);
  }

  press(pointer: Pointer): void {
    const { camera, menu } = this.#dashboard.view;
    menu.value = undefined;
    this.#abandon();
    this.#down.set(pointer.id, pointer.pixel);
    if (this.#down.size === 2) {
      const { middle, spread } = this.#pinch();
      this.#enter({
        name: "pinching",
        held: toWorld(camera.value, middle),
        scalePerSpread: camera.value.scale / spread,
      });
    } else if (this.#down.size === 1) {
      const query = this.#query(pointer);
      this.#enter({ name: "pressed", pointer, at: query.at, hit: this.#hit(query) });
      if (pointer.touch) this.#longPress = setTimeout(() => this.openMenu(pointer), LONG_PRESS_MS);
    }
  }

  move(pointer: Pointer): void {
    const { camera, pointer: place } = this.#dashboard.view;
    if (this.#down.has(pointer.id)) this.#down.set(pointer.id, pointer.pixel);
    else if (this.#down.size > 0) return;
    if (this.#state.name === "pressed" && distance(this.#state.pointer.pixel, pointer.pixel) > DRAG_STARTS_AFTER) {
      const { pointer: first, at, hit } = this.#state;
      const drag = first.panOnly ? undefined : this.#startDrag(at, hit);
      this.#enter(drag ? { name: "dragging", drag } : { name: "panning", held: at });
    }
    const [state, query] = [this.#state, this.#query(pointer)];
    batch(() => {
      if (state.name === "panning") camera.value = holding(camera.value, state.held, pointer.pixel);
      else place.value = query.at;
      if (state.name === "dragging") state.drag.move(query.at);
      if (state.name === "idle" && !pointer.touch) this.#hover(query);
      if (state.name !== "pinching") return;
      const { middle, spread } = this.#pinch();
      camera.value = holding(camera.value, state.held, middle, state.scalePerSpread * spread);
    });
  }

  release(pointer: Pointer): void {
    if (!this.#down.delete(pointer.id)) return;
    const state = this.#state;
    this.#enter(IDLE);
    if (state.name === "dragging") state.drag.end?.();
    if (state.name === "pressed" && !state.pointer.panOnly) this.#click(this.#query(state.pointer), state.hit);
  }

  /** The browser took the pointer away. */
  lose(pointer: Pointer): void {
    if (this.#down.delete(pointer.id)) this.#abandon();
  }

  leave(): void {
    const { pointer, cursor, litSegment } = this.#dashboard.view;
    pointer.value = cursor.value = litSegment.value = undefined;
  }

  doubleClick(pointer: Pointer): void {
    if (this.#clicks.some(({ tool }) => tool !== "select")) return;
    const query = this.#query(pointer);
    const hit = this.#hit(query);
    if (hit?.part === "robot") return;
    const kind = hit && "item" in hit ? hit.item.kind : undefined;
    if (hit?.part === "waypoint" && kind === "station") visit(this.#dashboard, hit.waypoint);
    else if (!kind || kind === "zone" || kind === "lane")
      addWaypoint(this.#dashboard, this.#snap(query.at), hit?.part === "path" ? hit.insertAt : undefined);
  }

  zoom(pixel: Pixel, factor: number): void {
    const { camera } = this.#dashboard.view;
    camera.value = zoomedAt(camera.value, pixel, factor);
  }

  openMenu(pointer: Pointer): void {
    this.#abandon();
    const query = this.#query(pointer);
    const hit = this.#hit(query);
    if (hit) this.#select(hit);
    this.#dashboard.view.menu.value = {
      pixel: pointer.pixel,
      entries: menuFor(this.#dashboard, hit, this.#snap(query.at)),
    };
  }

  useTool(tool: Tool): void {
    if (tool !== "select" && !this.#dashboard.editor.ready()) return;
    this.#abandon();
    this.sketcher.cancel();
    this.#dashboard.view.tool.value = tool;
  }

  /** While a shape is being drawn, this takes back its last corner. */
  undo(): void {
    if (this.sketcher.started) this.sketcher.back();
    else if (this.#state.name === "dragging") this.#abandon();
    else void this.#dashboard.editor.undo();
  }

  /** Deletes the last corner of a drawing, or else the selected item if it is what the user is looking at. */
  erase(onMap: boolean): void {
    const { view, viewModel } = this.#dashboard;
    const [item, tool] = [viewModel.selected.value, view.tool.value];
    const isShown = (item?.robotId ?? viewModel.robotId.value) === viewModel.robotId.value;
    const isAttended = onMap || (item && view.tab.value === tabOf(item));
    if (this.sketcher.started) this.sketcher.back();
    else if (isShown && isAttended && this.#state === IDLE && ["select", "waypoint", "station"].includes(tool))
      remove(this.#dashboard, item);
  }

  /** Backs out of the innermost thing: a menu, a drag, a tool, and last the selection. */
  escape(): void {
    const { view } = this.#dashboard;
    if (view.menu.value) view.menu.value = undefined;
    else if (this.#state !== IDLE) this.#abandon();
    else if (view.tool.value !== "select") this.useTool("select");
    else view.deselect();
  }

  #enter(state: State): void {
    clearTimeout(this.#longPress);
    if (state.name === "dragging" || state.name === "panning") this.leave();
    this.#state = state;
    this.#dashboard.view.held.value = state !== IDLE;
  }

  #abandon(): void {
    if (this.#state.name === "dragging") this.#state.drag.cancel();
    this.#enter(IDLE);
  }

  #startDrag(at: Point, hit: Hit | undefined): Drag | undefined {
    const dashboard = this.#dashboard;
    const tool = dashboard.view.tool.value;
    if (tool === "waypoint") return placeWaypoint(dashboard, at);
    if (tool === "station") return placeStation(dashboard, at);
    if (tool !== "select") return this.sketcher.started ? undefined : this.sketcher.drag(at);
    return hit && isDraggable(dashboard, hit) && dashboard.editor.ready() ? dragOf(dashboard, hit, at) : undefined;
  }

  #click({ at, hitRadius }: HitQuery, hit: Hit | undefined): void {
    const { view, viewModel } = this.#dashboard;
    const tool = view.tool.value;
    const [last] = this.#clicks;
    this.#clicks = [{ tool, at, time: Date.now() }, ...this.#clicks.slice(0, 1)];
    const repeats =
      last?.tool === tool && distance(last.at, at) <= hitRadius && Date.now() - last.time < DOUBLE_CLICK_MS;
    if (repeats && (tool === "waypoint" || tool === "station")) return;
    const station =
      hit?.part === "waypoint" &&
      (hit.item.kind === "station" ? hit.waypoint : stationOf(viewModel.scenario.value, hit.waypoint));
    if (tool === "waypoint" && station) visit(this.#dashboard, station);
    else if (tool === "waypoint") addWaypoint(this.#dashboard, this.#snap(at));
    else if (tool === "station") addStation(this.#dashboard, at);
    else if (goesByCorners(tool)) this.sketcher.click(at, hitRadius);
    else if (hit) this.#select(hit);
    else view.deselect();
  }

  #select(hit: Hit): void {
    const { view } = this.#dashboard;
    view.select("item" in hit ? hit.item : undefined);
    if ("robotId" in hit) view.robotId.value = hit.robotId;
    if ("spanGroup" in hit) view.spanAt.value = hit.spanGroup.centre;
  }

  #hover(query: HitQuery): void {
    if (this.#dashboard.view.tool.value === "select") hover(this.#dashboard, this.#hit(query), query);
    else this.sketcher.hover(query.at);
  }

  #pinch(): { middle: Pixel; spread: number } {
    const [a, b] = this.#down.values();
    return { middle: lerp(a, b, 0.5), spread: Math.max(1, distance(a, b)) };
  }

  #query({ pixel, touch }: Pointer): HitQuery {
    const camera = this.#dashboard.view.camera.value;
    return {
      at: toWorld(camera, pixel),
      hitRadius: HIT_RADIUS[touch ? "touch" : "mouse"] / camera.scale,
      scale: camera.scale,
    };
  }

  #hit(query: HitQuery): Hit | undefined {
    return hitTest(this.#dashboard.viewModel.picture.value, query);
  }

  #snap(at: Point): Point {
    return rounded(this.#dashboard.view.camera.value, at);
  }
}
