// An area to cover, with what the tool sweeps of it and what it misses.
import type { Ring } from "../../src/geometry/ring.ts";
import { missionsOf } from "../model/scene.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import type { Picture } from "./picture.ts";

function fillEvenOdd(painter: Painter, rings: readonly Ring[], colour: string): void {
  painter.rings(rings, {});
  painter.context.fillStyle = colour;
  painter.context.fill("evenodd");
}

export function drawCover(painter: Painter, { scene, robotId, sweptAreas }: Picture): void {
  const cover = missionsOf(scene.scenario).get(robotId)?.cover;
  if (!cover) return;
  const { released, failure, zone } = painter.colours;
  if (sweptAreas) fillEvenOdd(painter, sweptAreas.swept, faded(released, 0.25));
  if (sweptAreas?.missed) fillEvenOdd(painter, sweptAreas.missed, faded(failure, 0.55));
  if (cover.polygon) painter.rings([cover.polygon], { stroke: zone, width: 2, dash: [10, 5] });
}
