import { isPivot } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { refuse } from "../refusal.ts";
import { samplePlan, sceneOf } from "../sample.ts";
import { expected } from "../syntax/data.ts";
import type { FormatSettings } from "../write.ts";
import { graphOf, type OrderGraph, withActions } from "./vda5050.ts";
import { proveAnyTurning } from "./vda5050-facing.ts";
import { isKnownVersion, nodesAndEdges } from "./vda5050-message.ts";

function asCount(fields: FormatSettings, key: string): number {
  return /^\d{1,9}$/.test(fields[key]) ? Number(fields[key]) : expected("a whole number", fields[key], key);
}

function asTimestamp(text: string): string {
  const time =
    text === "now" ? new Date() : new Date(/^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/.test(text) ? text : Number.NaN);
  return Number.isNaN(time.getTime())
    ? expected("a time such as 2030-01-31T12:00:00Z", text, "timestamp")
    : time.toISOString();
}

function wholeGraph(plan: Plan, scenario: Scenario, straight: boolean): OrderGraph {
  const setting = sceneOf(scenario);
  if (setting.robot.footprint && plan.spans.some((span) => isPivot(span) && Math.abs(span.turn) > Math.PI + 1e-9))
    refuse("The plan turns on the spot the long way round to keep clear, and an order cannot say which way to turn.");
  if (plan.spans.some(({ wait, delay }) => wait || delay))
    refuse(
      'An order cannot say "wait". Give the vehicle\'s own action for it in "actions", or drive it with fairway vda5050.',
    );
  if (plan.spans.length > 0) {
    const graph = graphOf(plan, setting, { zones: scenario.zones, straight });
    if (graph.edges.some(({ span }) => span.facing && !proveAnyTurning(span, setting).clear))
      refuse(
        "An order cannot say exactly when the body turns, and it has no room for that. Give it a larger preferredMargin.",
      );
    return graph;
  }
  const [goal] = samplePlan(plan, scenario, {});
  if (!goal) refuse("An order needs a node, and the plan has no waypoint left.");
  return {
    nodes: withActions([{ at: goal.at, waypoints: plan.waypoints.map(({ id }) => id), stop: true }], plan),
    edges: [],
  };
}

/** A whole plan as one released order. */
export function write(plan: Plan, scenario: Scenario, fields: FormatSettings) {
  const { version, manufacturer, serialNumber, orderId, mapId, edges } = fields;
  if (edges !== "nurbs" && edges !== "straight") expected("nurbs or straight", edges, "edges");
  if (!isKnownVersion(version)) expected("2.0.0, 2.1.0 or 3.0.0", version, "version");
  return {
    headerId: asCount(fields, "headerId"),
    timestamp: asTimestamp(fields.timestamp),
    version,
    manufacturer,
    serialNumber,
    orderId,
    orderUpdateId: asCount(fields, "orderUpdateId"),
    ...nodesAndEdges(wholeGraph(plan, scenario, edges === "straight"), { mapId, orderId }, { version }),
  };
}
