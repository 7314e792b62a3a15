// What a `cover` sweeps and misses, and its path: dark where the tool works, and orange where it does not.
import type { Area } from "../../coverage/polygons.ts";
import { sweptAndMissed } from "../../coverage/swept.ts";
import { flatten } from "../../geometry/flatten.ts";
import { endOf, type Span, startOf } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { element, lineData, ringData, type Viewport } from "./svg-shapes.ts";
import { COLOURS } from "./svg-style.ts";

export function drawCover(view: Viewport, scenario: Scenario, { spans }: Plan): string[] {
  const { swept, missed } = sweptAndMissed(scenario, scenario, spans);
  const fill = (id: string, area: Area, colour: string) =>
    element("path", { id, d: area.map((ring) => ringData(view, ring)).join(""), fill: colour, "fill-rule": "evenodd" });
  const traced = (span: Span) =>
    lineData(view, [startOf(span), ...flatten(span, 0.05 / view.pixelsPerMetre).map(endOf)]);
  const line = (id: string, stroke: string, holds: (span: Span) => unknown) =>
    element("path", { id, d: spans.filter(holds).map(traced).join(""), fill: "none", stroke, "stroke-width": 1 });
  return [
    fill("swept", swept, COLOURS.swept),
    fill("missed", missed, COLOURS.missed),
    line("working", COLOURS.working, (span) => span.working),
    line("path", COLOURS.zone, (span) => !span.working && !span.reverse),
    line("reverse", COLOURS.reverse, (span) => span.reverse),
  ];
}
