// What one scan, and the passing of time, do to the memory.
import { distance } from "../geometry/point.ts";
import type { Scan } from "../model/message.ts";
import { positionOf } from "../model/scenario.ts";
import { Beams } from "./beams.ts";
import { Explainer, type Known } from "./explain.ts";
import { centreOfCell, centreOfTile, type Memory, type MemoryDraft, type SensedCell, TILE_RADIUS } from "./memory.ts";

/** Marks what the scan met that nothing known explains, and clears what it saw through. */
export function observe(draft: MemoryDraft, memory: Memory, scan: Scan, sighting: SensedCell, known: Known): void {
  const from = positionOf(scan.from);
  const beams = new Beams(scan);
  const explainer = new Explainer(known, from, "ranges" in scan ? scan.rangeMax : Infinity);
  beams.trace((point, range) => {
    if (!explainer.explains(point, range)) draft.mark(point, sighting, range);
  });
  for (const tile of memory.tiles.values()) {
    if (distance(from, centreOfTile(tile)) > beams.longest + TILE_RADIUS) continue;
    draft.revise(tile, (cell, index) => {
      const isOwn = cell.sensor === sighting.sensor;
      if (cell === sighting || cell.measured > sighting.measured) return cell;
      const centre = centreOfCell(tile, index);
      if (explainer.isUnderRobot(centre)) return undefined;
      if ((!isOwn && (cell.doubted || cell.disputed)) || !beams.seesThrough(centre[0], centre[1])) return cell;
      return isOwn ? undefined : { ...cell, doubted: true };
    });
  }
}

/** Forgets what was last seen at this time or before. */
export function forgetUpTo(draft: MemoryDraft, memory: Memory, time: number): void {
  if (memory.oldest > time) return;
  for (const tile of memory.tiles.values()) {
    if (tile.oldest <= time) draft.revise(tile, (cell) => (cell.seen <= time ? undefined : cell));
  }
}
