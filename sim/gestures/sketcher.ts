import { distance, type Point } from "../../src/geometry/point.ts";
import type { Shape } from "../../src/model/scenario.ts";
import { rounded } from "../model/camera.ts";
import { BOUNDARY, freshId, type Item, reshape } from "../model/items.ts";
import { snapToSite } from "../model/lanes.ts";
import { rectangle } from "../model/shapes.ts";
import { flawOf } from "../model/sizes.ts";
import { newZone } from "../model/zones.ts";
import { coverArea } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import type { Tool } from "../state/view-state.ts";
import { circleThrough, type Drag } from "./drags.ts";

const BY_CORNERS: readonly Tool[] = ["wall", "polygon", "zone", "lane", "cover", "boundary"];

export const goesByCorners = (tool: Tool): boolean => BY_CORNERS.includes(tool);

/** Draws new shapes: in one drag, or corner by corner. Nothing is sent until the shape is whole. */
export class Sketcher {
  readonly #dashboard: Dashboard;
  #corners: Point[] = [];

  constructor(dashboard: Dashboard) {
    this.#dashboard = dashboard;
  }

  get started(): boolean {
    return this.#corners.length > 0;
  }

  /** A drag spans a rectangle, a circle or a straight wall or lane. */
  drag(start: Point): Drag {
    const { tool, sketch, camera } = this.#dashboard.view;
    const from = this.#place(start);
    return {
      move: (end) => {
        const to = this.#place(end);
        if (tool.value === "circle") sketch.value = { circle: circleThrough(from, to, 1 / camera.value.scale) };
        else if (this.#isLine) sketch.value = distance(from, to) > 0 ? { polyline: [from, to] } : undefined;
        else sketch.value = from[0] === to[0] || from[1] === to[1] ? undefined : { polygon: rectangle(from, to) };
      },
      end: () => this.#commit(sketch.value),
      cancel: () => this.cancel(),
    };
  }

  /** A click adds a corner. One on the last corner, or on a polygon's first, ends the shape. */
  click(at: Point, hitRadius: number): void {
    const place = this.#place(at);
    const on = (corner: Point | undefined) =>
      corner !== undefined && (distance(corner, at) <= hitRadius || distance(corner, place) === 0);
    const closes = on(this.#corners[0]) && this.#corners.length > 2;
    if (closes && this.#isLine) this.#corners.push(this.#corners[0]);
    if (closes || on(this.#corners.at(-1))) this.finish();
    else {
      this.#corners.push(place);
      this.hover(at);
    }
  }

  hover(at: Point): void {
    const snapped = this.#snapped(at);
    const corners = [...this.#corners, snapped ?? at];
    this.#dashboard.view.sketch.value = this.started || snapped ? this.#through(corners) : undefined;
  }

  /** With too few corners for a shape, the drawing goes on. */
  finish(): void {
    const fewest = this.#isLine ? 2 : 3;
    if (this.#corners.length < fewest) return;
    const shape = this.#through(this.#corners);
    const flaw = flawOf(shape);
    if (flaw) this.#dashboard.journal.tell("error", flaw);
    else this.#commit(shape);
  }

  /** Takes back the last corner. */
  back(): void {
    const { pointer, sketch } = this.#dashboard.view;
    this.#corners.pop();
    sketch.value = this.started
      ? this.#through([...this.#corners, ...(pointer.value ? [pointer.value] : [])])
      : undefined;
  }

  cancel(): void {
    this.#corners = [];
    this.#dashboard.view.sketch.value = undefined;
  }

  get #isLine(): boolean {
    return ["wall", "lane"].includes(this.#dashboard.view.tool.value);
  }

  #snapped(at: Point): Point | undefined {
    const { view, viewModel } = this.#dashboard;
    return view.tool.value === "lane" ? snapToSite(viewModel.scenario.value, at, view.camera.value.scale) : undefined;
  }

  #place(at: Point): Point {
    return this.#snapped(at) ?? rounded(this.#dashboard.view.camera.value, at);
  }

  #through(points: Point[]): Shape {
    return this.#isLine ? { polyline: points } : { polygon: points };
  }

  #commit(shape: Shape | undefined): void {
    const { view } = this.#dashboard;
    this.cancel();
    if (!shape) return;
    const tool = view.tool.value;
    view.tool.value = "select";
    if (tool === "cover" && "polygon" in shape) coverArea(this.#dashboard, shape.polygon);
    else this.#add(this.#newItem(tool), shape);
  }

  #add(item: Item, shape: Shape): void {
    const { view, viewModel, editor } = this.#dashboard;
    const zone = item.kind === "zone" && "polygon" in shape && newZone(item.id, shape.polygon, view.zoneKind.value);
    void editor.edit(zone ? { type: "zone.set", zone } : reshape(viewModel.scenario.value, item, shape));
    view.select(item);
    if (zone) view.fresh.value = item;
  }

  #newItem(tool: Tool): Item {
    const { obstacles, zones, lanes = [] } = this.#dashboard.viewModel.scenario.value;
    if (tool === "boundary") return BOUNDARY;
    if (tool === "lane") return { kind: tool, id: freshId(tool, lanes) };
    return tool === "zone"
      ? { kind: "zone", id: freshId(tool, zones) }
      : { kind: "obstacle", id: freshId(tool, obstacles) };
  }
}
