import { signal } from "@preact/signals";
import type { ReadOptions } from "../../src/formats/content.ts";
import type { Point } from "../../src/geometry/point.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import type { Shape } from "../../src/model/scenario.ts";
import type { Camera, Pixel } from "../model/camera.ts";
import type { Item } from "../model/items.ts";
import type { ZoneKind } from "../model/zones.ts";
import type { Action } from "./journal.ts";

export type Tool =
  "select" | "waypoint" | "rectangle" | "circle" | "wall" | "polygon" | "zone" | "lane" | "station" | "boundary";

export type Tab = "waypoints" | "site" | "robot" | "layers" | "messages" | "plan" | "plots";

/** The one cursor of the map, the plots and the timeline: a time in the plan, or in the recording of a live run. */
export interface Cursor {
  readonly within: "plan" | "recording";
  readonly time: number;
}

export interface Menu {
  readonly pixel: Pixel;
  readonly entries: readonly Action[];
}

/** Files to open again with other choices: a DXF drawing's layers and units, or a site's level and fleet. */
export interface Drawing {
  readonly asks: "layers" | "level";
  readonly files: readonly File[];
  readonly options: ReadOptions;
  /** What the last attempt said. It names what there is to choose from. */
  readonly report: string;
}

/** What this client looks at and points at. None of it reaches the server. */
export class ViewState {
  readonly camera = signal<Camera>({ centre: [0, 0], scale: 50, width: 800, height: 600 });
  readonly tool = signal<Tool>("select");
  /** What the zone tool draws. */
  readonly zoneKind = signal<ZoneKind>("maxSpeed");
  readonly tab = signal<Tab>("waypoints");
  readonly robotId = signal(DEFAULT_ROBOT);
  readonly selected = signal<Item | undefined>(undefined);
  /** The centre of the selected span. It stays while an obstacle is dragged at the span. */
  readonly spanAt = signal<Point | undefined>(undefined);
  readonly litSegment = signal<number | undefined>(undefined);
  readonly cursor = signal<Cursor | undefined>(undefined);
  /** Where the pointer is on the map, and the CSS cursor that says what a press there would do. */
  readonly pointer = signal<Point | undefined>(undefined);
  readonly pointerStyle = signal("default");
  readonly sketch = signal<Shape | undefined>(undefined);
  readonly menu = signal<Menu | undefined>(undefined);
  /** A finger or a button is down on the map. */
  readonly held = signal(false);
  readonly dialog = signal<"keys" | "examples" | Drawing | undefined>(undefined);

  select(item: Item | undefined): void {
    this.selected.value = item;
    if (item?.robotId) this.robotId.value = item.robotId;
    if (item) this.tab.value = item.kind === "waypoint" ? "waypoints" : "site";
  }

  deselect(): void {
    this.selected.value = this.spanAt.value = undefined;
  }
}
