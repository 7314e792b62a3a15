import type { Point } from "../../src/geometry/point.ts";
import type { Pose, Shape } from "../../src/model/scenario.ts";
import type { Item } from "../model/items.ts";
import type { Layer } from "../model/layers.ts";
import type { Scene } from "../model/scene.ts";
import type { SpanGroup } from "../model/span-groups.ts";
import type { Verdict } from "../model/verdict.ts";
import type { SweptAreas } from "../state/coverage.ts";

export interface RobotMarker {
  readonly robotId: string;
  readonly pose: Pose;
  /** Seconds since the pose, once it is too old to trust. */
  readonly age?: number;
  readonly verdict: Verdict;
}

/** Everything that one frame of the map shows. */
export interface Picture {
  readonly scene: Scene;
  readonly hidden: readonly Layer[];
  /** The robot whose figures, plots and method are shown. */
  readonly robotId: string;
  readonly markers: readonly RobotMarker[];
  /** Where robots have waited longest, while that is asked for. */
  readonly slowPlaces: readonly Point[];
  readonly ghost?: Pose;
  readonly trail: readonly Point[];
  /** The plans are older than the scenario. */
  readonly stale: boolean;
  readonly sweptAreas?: SweptAreas;
  readonly selected?: Item;
  readonly spanGroup?: SpanGroup;
  /** Which of the span group's segments the pointer is on, here or on the weight bar. */
  readonly litSegment?: number;
  /** The shape that is being drawn. */
  readonly sketch?: Shape;
}
