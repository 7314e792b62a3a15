// The grids of Sturtevant's path-finding benchmarks, at one metre a cell.
import type { Content } from "../content.ts";
import { checkGridSize, runsOf } from "../grid.ts";
import { quote, refuse } from "../refusal.ts";

const SOLID = new Uint8Array(128).map((_, code) => (".GS".includes(String.fromCharCode(code)) ? 0 : 1));

export function read(text: string): Content {
  const lines = text.split("\n").map((line) => line.trim());
  const first = lines.findIndex((line) => line.toLowerCase() === "map") + 1;
  const header = lines.slice(0, first).join("\n");
  const [width, height] = [/^width\s+(\d+)$/im, /^height\s+(\d+)$/im].map((key) => Number(key.exec(header)?.[1]));
  if (Number.isNaN(width + height))
    refuse('A Moving AI grid starts with the lines "type octile", "height H", "width W" and "map".');
  checkGridSize(width, height);

  const rows: string[] = [];
  lines.forEach((row, index) => {
    if (index < first || !row) return;
    const stranger = /[^.GS@OTW]/.exec(row)?.[0];
    if (stranger) refuse(`${quote(stranger)} is not a cell. Free cells are . G S, and solid ones @ O T W.`, index + 1);
    if (row.length !== width) refuse(`This row has ${row.length} cells, but the width is ${width}.`, index + 1);
    rows.push(row);
  });
  if (rows.length !== height) refuse(`The grid has ${rows.length} rows, but its height is ${height}.`);
  const encoder = new TextEncoder();
  const runs = runsOf(height, (row) => encoder.encode(rows[height - 1 - row]), SOLID);
  return { format: "Moving AI grid", map: { resolution: 1, origin: [0, 0, 0], width, height, runs } };
}
