import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import type { Point } from "../../src/geometry/point.ts";
import type { Scenario, Shape } from "../../src/model/scenario.ts";
import { boxOf, distanceToOutline } from "./shapes.ts";

/** In metres: the accuracy of a proven gap. */
const TOUCHING = 1e-3;

/** Whether the solid that a gap was measured to may still be there: a driving robot keeps its plan when one goes. */
export function mayBeSolid({ obstacles, boundary, map }: Scenario, place: Point): boolean {
  const near = boxAround([place], TOUCHING);
  const touches = (shape: Shape) => boxesMeet(near, boxOf(shape)) && distanceToOutline(shape, place) <= TOUCHING;
  return map !== undefined || (boundary !== undefined && touches({ polygon: boundary })) || obstacles.some(touches);
}
