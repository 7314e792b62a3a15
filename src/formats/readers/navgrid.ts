// PathPlanner's navgrid.json. Its first row is at y = 0.
import { type Content, note, type ReadContext } from "../content.ts";
import { checkGridSize, runsOf } from "../grid.ts";
import { refuse } from "../refusal.ts";
import { asPositive, each, expected, type Fields } from "../syntax/data.ts";

const asCell = (cell: unknown, path: string): number =>
  typeof cell === "boolean" || cell === 0 || cell === 1 ? Number(cell) : expected("true or false", cell, path);

export function read({ nodeSizeMeters, grid }: Fields, context: ReadContext): Content {
  const resolution = asPositive(nodeSizeMeters, "nodeSizeMeters");
  const rows = each(grid, "grid", (row, path) => each(row, path, asCell));
  const [width, height] = [rows[0]?.length ?? 0, rows.length];
  checkGridSize(width, height);
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) refuse(`grid[${uneven}] has ${rows[uneven].length} cells, but the first row has ${width}.`);
  note(context, "A navgrid allows for the robot's size already, so plan on it with radius 0.");
  const runs = runsOf(height, (row) => rows[row], Uint8Array.of(0, 1));
  return { format: "PathPlanner navgrid", map: { resolution, origin: [0, 0, 0], width, height, runs } };
}
