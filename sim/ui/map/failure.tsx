import { useMemo } from "preact/hooks";
import type { ErrorCode, PlanError, PlanResult } from "../../../src/model/plan.ts";
import { positionOf } from "../../../src/model/scenario.ts";
import { toPixel } from "../../model/camera.ts";
import { about } from "../../model/describe.ts";
import { revise, waypointItem, waypointOf } from "../../model/items.ts";
import { squeezeOf, verdictOf } from "../../model/verdict.ts";
import { counted } from "../../model/words.ts";
import type { Dashboard } from "../../state/dashboard.ts";
import { steady } from "../../state/view-model.ts";
import { Banner } from "../controls/banner.tsx";
import { Button } from "../controls/button.tsx";
import { useDashboard } from "../page.ts";

const TITLES: Record<ErrorCode, string> = {
  "invalid-input": "This cannot be planned",
  "limit-exceeded": "A limit is exceeded",
  "waypoint-blocked": "A waypoint is blocked",
  "leg-blocked": "A leg is blocked",
  "no-route": "There is no way through",
  "too-tight": "Too tight to turn",
  "cannot-stop": "The robot cannot stop in time",
  deadlock: "The robots block each other",
  timeout: "Planning ran out of time",
  "internal-error": "The planner failed",
};

/** In pixels: how much of the map's top the banners may cover. */
const COVERED = 170;

/** The robot whose failure is told: the one on show, or else the first. A silent or waiting one has only its row. */
function failingOf({ viewModel }: Dashboard) {
  const { robots } = viewModel.scene.value;
  const failing = viewModel.troubled.value.filter((robotId) => {
    const { condition } = verdictOf(viewModel.scene.value, robotId);
    return condition === "failed" || condition === "touching";
  });
  // While a drag is planned again, the last failure stays up.
  const [shown, own] = [viewModel.robotId.value, viewModel.error.value];
  const all = own && !failing.includes(shown) ? [shown, ...failing] : failing;
  const robotId = all.includes(shown) ? shown : all[0];
  const plan = robots.get(robotId)?.plan;
  if (!plan) return undefined;
  const next = all[(all.indexOf(robotId) + 1) % all.length];
  const error: Partial<PlanError> =
    plan.status === "failed" ? plan.error : { message: squeezeOf(plan)?.message, at: plan.workings?.tightest?.to };
  return { robotId, next, others: all.length - 1, error };
}

/** Why there is no plan, and the cures that are one click away. It keeps off the place that it names. */
export function Failure({ side }: { side: "top" | "bottom" }) {
  const dashboard = useDashboard();
  const { viewModel, view, editor } = dashboard;
  const told = useMemo(
    () =>
      steady(() => {
        const failing = failingOf(dashboard);
        if (!failing) return undefined;
        const waypoint = waypointOf(
          viewModel.scenario.value,
          waypointItem(failing.error.waypointId ?? "", failing.robotId),
        );
        const [camera, named] = [view.camera.value, (waypoint && positionOf(waypoint)) ?? failing.error.at];
        const top = named ? toPixel(camera, named)[1] : Infinity;
        const isCovered = top > -20 && top < Math.min(COVERED, camera.height / 2);
        return isCovered === (side === "bottom") ? { ...failing, waypoint } : undefined;
      }),
    [dashboard, side],
  ).value;
  if (!told) return null;
  const { robotId, next, others, waypoint } = told;
  const { code, message, at, nearestFree } = told.error;
  const title = code ? (TITLES[code] ?? code) : "The robot touches an obstacle";
  const showNext = () => dashboard.goTo(next, placeOfFailure(viewModel.scene.value.robots.get(next)?.plan));
  return (
    <Banner
      tone="error"
      title={about(robotId, title) + (others > 0 ? ` (and ${counted(others, "other robot")})` : "")}
      text={message}
    >
      <Button label="Show me" look="outlined" onClick={() => dashboard.goTo(robotId, at)} />
      {others > 0 && <Button label="Next robot" look="outlined" onClick={showNext} />}
      {waypoint && nearestFree && (
        <Button
          label="Move it there"
          look="outlined"
          onClick={() => {
            view.robotId.value = robotId;
            const [x, y] = nearestFree;
            void editor.edit(revise(waypointItem(waypoint.id, robotId), waypoint, { x, y }));
          }}
        />
      )}
      {code === "leg-blocked" && !viewModel.scenario.peek().route && (
        <Button
          label="Find a way round"
          look="outlined"
          onClick={() => editor.edit({ type: "settings.set", settings: { route: true } })}
        />
      )}
    </Banner>
  );
}

const placeOfFailure = (result?: PlanResult) => (result?.status === "failed" ? result.error.at : undefined);
