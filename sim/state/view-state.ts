import { signal } from "@preact/signals";
import type { Point } from "../../src/geometry/point.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import type { RobotSettings } from "../../src/model/robot.ts";
import type { Shape } from "../../src/model/scenario.ts";
import type { Source } from "../files/sources.ts";
import type { Camera, Pixel } from "../model/camera.ts";
import type { Item } from "../model/items.ts";
import type { ZoneKind } from "../model/zones.ts";
import type { SweptAreas } from "./coverage.ts";
import type { Action } from "./journal.ts";

export type Tool =
  | "select"
  | "waypoint"
  | "rectangle"
  | "circle"
  | "wall"
  | "polygon"
  | "zone"
  | "lane"
  | "station"
  | "cover"
  | "boundary";

export type Tab = "fleet" | "waypoints" | "site" | "robot" | "layers" | "messages" | "plan" | "plots";

export const tabOf = ({ kind }: Item): Tab => (kind === "waypoint" || kind === "cover" ? "waypoints" : "site");

/** The one cursor of the map, the plots and the timeline: a time in the plan, or in the recording of a live run. */
export interface Cursor {
  readonly within: "plan" | "recording";
  readonly time: number;
}

export interface Menu {
  readonly pixel: Pixel;
  readonly entries: readonly Action[];
}

export interface Question {
  readonly title: string;
  readonly text: string;
  /** The words on the button that agrees. */
  readonly yes: string;
}

/** What this client looks at and points at. None of it reaches the server. */
export class ViewState {
  readonly camera = signal<Camera>({ centre: [0, 0], scale: 50, width: 800, height: 600 });
  readonly tool = signal<Tool>("select");
  /** What the zone tool draws. */
  readonly zoneKind = signal<ZoneKind>("maxSpeed");
  readonly tab = signal<Tab>("waypoints");
  readonly robotId = signal(DEFAULT_ROBOT);
  /** The camera keeps the robot on show in its middle. */
  readonly following = signal(false);
  readonly slowPlaces = signal<readonly Point[]>([]);
  readonly selected = signal<Item | undefined>(undefined);
  /** The centre of the selected span. It stays while an obstacle is dragged at the span. */
  readonly spanAt = signal<Point | undefined>(undefined);
  readonly litSegment = signal<number | undefined>(undefined);
  readonly cursor = signal<Cursor | undefined>(undefined);
  /** Where the pointer is on the map, and the CSS cursor that says what a press there would do. */
  readonly pointer = signal<Point | undefined>(undefined);
  readonly pointerStyle = signal("default");
  readonly sketch = signal<Shape | undefined>(undefined);
  readonly sweptAreas = signal<SweptAreas | undefined>(undefined);
  readonly menu = signal<Menu | undefined>(undefined);
  /** A finger or a button is down on the map. */
  readonly held = signal(false);
  readonly dialog = signal<"keys" | "examples" | "scenario" | undefined>(undefined);
  readonly question = signal<(Question & { answer(yes: boolean): void }) | undefined>(undefined);
  /** Files that were refused, which other options may mend. */
  readonly refused = signal<Source | undefined>(undefined);
  /** An item that has just been drawn, whose first field takes the keyboard. */
  readonly fresh = signal<Item | undefined>(undefined);
  /** Each robot's last body of the other kind, for when it is switched back. */
  readonly formerBodies = new Map<string, Pick<RobotSettings, "radius" | "footprint">>();

  async ask(question: Question): Promise<boolean> {
    if (this.question.value) return false;
    const yes = await new Promise<boolean>((answer) => (this.question.value = { ...question, answer }));
    this.question.value = undefined;
    return yes;
  }

  select(item: Item | undefined): void {
    this.selected.value = item;
    this.fresh.value = undefined;
    if (item?.robotId) this.robotId.value = item.robotId;
    if (item) this.tab.value = tabOf(item);
  }

  deselect(): void {
    this.selected.value = this.spanAt.value = undefined;
  }
}
