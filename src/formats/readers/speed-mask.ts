// Nav2's speed filter: each cell's limit is base + multiplier × its occupancy.
import type { Grid, Zone } from "../../model/scenario.ts";
import { type Content, note, offer, type ReadContext, shareOfSpeed, spelt, warn } from "../content.ts";
import { runsOf } from "../grid.ts";
import { obstaclesOfGrid } from "../grid-obstacles.ts";
import { expected } from "../syntax/data.ts";
import type { Image } from "./image.ts";

/** Limits that are all under so many per cent were more likely meant in m/s. */
const CRAWL = 5;

export function readSpeedMask(
  { width, height, white, rowAt }: Image,
  frame: Pick<Grid, "resolution" | "origin">,
  occupancyOf: (shade: number) => number | undefined,
  context: ReadContext,
): Content {
  const { base = 100, multiplier = -1, speedUnit = "percent" } = context.options;
  if (speedUnit !== "percent" && speedUnit !== "m/s") expected("percent or m/s", speedUnit, "speedUnit");
  context.state.kinds.add("speed-mask");
  for (const key of ["base", "multiplier", "speedUnit"] as const) offer(context, key);
  const isPercent = speedUnit === "percent";
  const shown = new Uint8Array(Math.max(256, white + 2));
  for (let row = 0; row < height; row++) for (const shade of rowAt(row)) shown[shade] = 1;
  const occupancies = Array.from(shown, (isShown, shade) => (isShown && shade <= white && occupancyOf(shade)) || 0);
  const limitAt = (occupancy: number) => Number((base + multiplier * occupancy).toPrecision(12));
  // In Nav2 an occupancy of 0 sets no limit, and nor does a limit of 0 or one that is out of range.
  const marked = [...new Set(occupancies)].filter((occupancy) => occupancy > 0).sort((a, b) => a - b);
  const limiting = marked.filter((each) => limitAt(each) > 0 && !(isPercent && limitAt(each) > 100));

  const zones = limiting.flatMap((occupancy): Zone[] => {
    const cells = Uint8Array.from(occupancies, (each) => Number(each === occupancy));
    const runs = runsOf(height, (row) => rowAt(height - 1 - row), cells);
    const maxSpeed = isPercent ? shareOfSpeed(context, limitAt(occupancy) / 100) : limitAt(occupancy);
    return obstaclesOfGrid({ ...frame, width, height, runs }).map(({ id, polygon }) => ({ id, polygon, maxSpeed }));
  });
  const unit = isPercent ? `per cent of ${shareOfSpeed(context, 1)} m/s` : "m/s";
  note(context, `Its limits are ${base} + ${multiplier} × occupancy, in ${unit}: ${limiting.map(limitAt).join(", ")}.`);
  const others = marked.filter((each) => !limiting.includes(each));
  if (others.length > 0) {
    const limits = others.map((each) => `${limitAt(each)} (occupancy ${each})`).join(", ");
    warn(context, "speed-mask", `As in Nav2, these set no limit and keep no robot out: ${limits}.`);
  }
  const inMetres = spelt(context, "--speed-unit m/s", "speedUnit", "m/s");
  if (isPercent && limiting.length > 0 && limiting.every((each) => limitAt(each) < CRAWL))
    warn(context, "speed-mask", `Every limit is under ${CRAWL} per cent. If they are in m/s, give ${inMetres}.`);
  return { format: "Nav2 speed mask", zones };
}
