import { distance, type Point } from "../../src/geometry/point.ts";
import type { Shape } from "../../src/model/scenario.ts";
import { rounded } from "../model/camera.ts";
import { BOUNDARY, freshId, type Item, reshape } from "../model/items.ts";
import { rectangle } from "../model/shapes.ts";
import type { Dashboard } from "../state/dashboard.ts";
import type { Tool } from "../state/view-state.ts";
import { circleThrough, type Drag } from "./drags.ts";

const BY_CORNERS: readonly Tool[] = ["wall", "polygon", "boundary"];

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

  /** A drag spans a rectangle, a circle or a straight wall. */
  drag(start: Point): Drag {
    const { tool, sketch, camera } = this.#dashboard.view;
    const from = rounded(camera.value, start);
    return {
      move: (end) => {
        const to = rounded(camera.value, end);
        if (tool.value === "circle") sketch.value = { circle: circleThrough(from, to, 1 / camera.value.scale) };
        else if (tool.value === "wall") sketch.value = { polyline: [from, to] };
        else sketch.value = from[0] === to[0] || from[1] === to[1] ? undefined : { polygon: rectangle(from, to) };
      },
      end: () => this.#commit(sketch.value),
      cancel: () => this.cancel(),
    };
  }

  /** A click adds a corner. One on the last corner, or on a polygon's first, ends the shape. */
  click(at: Point, hitRadius: number): void {
    const { tool, camera } = this.#dashboard.view;
    const on = (corner: Point | undefined) => corner !== undefined && distance(corner, at) <= hitRadius;
    const closes = on(this.#corners[0]) && this.#corners.length > 2;
    if (closes && tool.value === "wall") this.#corners.push(this.#corners[0]);
    if (closes || on(this.#corners.at(-1))) this.finish();
    else {
      this.#corners.push(rounded(camera.value, at));
      this.hover(at);
    }
  }

  hover(at: Point): void {
    if (this.started) this.#dashboard.view.sketch.value = this.#through([...this.#corners, at]);
  }

  /** With too few corners for a shape, the drawing goes on. */
  finish(): void {
    const fewest = this.#dashboard.view.tool.value === "wall" ? 2 : 3;
    if (this.#corners.length >= fewest) this.#commit(this.#through(this.#corners));
  }

  cancel(): void {
    this.#corners = [];
    this.#dashboard.view.sketch.value = undefined;
  }

  #through(points: Point[]): Shape {
    return this.#dashboard.view.tool.value === "wall" ? { polyline: points } : { polygon: points };
  }

  #commit(shape: Shape | undefined): void {
    const { view, viewModel, editor } = this.#dashboard;
    this.cancel();
    if (!shape) return;
    const item = this.#newItem(view.tool.value);
    void editor.edit(reshape(viewModel.scenario.value, item, shape));
    view.select(item);
    view.tool.value = "select";
  }

  #newItem(tool: Tool): Item {
    const { obstacles, zones } = this.#dashboard.viewModel.scenario.value;
    if (tool === "boundary") return BOUNDARY;
    return tool === "zone"
      ? { kind: "zone", id: freshId(tool, zones) }
      : { kind: "obstacle", id: freshId(tool, obstacles) };
  }
}
