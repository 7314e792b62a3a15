import { useComputed } from "@preact/signals";
import type { ErrorCode } from "../../../src/model/plan.ts";
import { about } from "../../model/describe.ts";
import { revise, waypointItem, waypointOf } from "../../model/items.ts";
import { counted } from "../../model/words.ts";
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

/** Why there is no plan, and the cures that are one click away. */
export function Failure() {
  const dashboard = useDashboard();
  const { viewModel, view, editor } = dashboard;
  const failed = useComputed(() =>
    [...viewModel.scene.value.robots.values()].filter(({ plan }) => plan?.status === "failed"),
  ).value;
  const { robotId, plan } = failed.find((robot) => robot.robotId === viewModel.robotId.value) ?? failed[0] ?? {};
  if (plan?.status !== "failed") return null;
  const { code, message, at, nearestFree, waypointId = "" } = plan.error;
  const item = waypointItem(waypointId, robotId);
  const waypoint = waypointOf(viewModel.scenario.value, item);
  const onThisRobot = (act: () => unknown) => () => {
    view.robotId.value = robotId;
    act();
  };
  const others = failed.length > 1 ? ` (and ${counted(failed.length - 1, "other robot")})` : "";
  return (
    <Banner tone="error" title={about(robotId, TITLES[code] ?? code) + others} text={message}>
      {at && <Button label="Show me" look="outlined" onClick={onThisRobot(() => dashboard.zoomTo(at))} />}
      {waypoint && nearestFree && (
        <Button
          label="Move it there"
          look="outlined"
          onClick={onThisRobot(() => editor.edit(revise(item, waypoint, { x: nearestFree[0], y: nearestFree[1] })))}
        />
      )}
      {code === "leg-blocked" && !viewModel.scenario.value.route && (
        <Button
          label="Find a way round"
          look="outlined"
          onClick={() => editor.edit({ type: "settings.set", settings: { route: true } })}
        />
      )}
    </Banner>
  );
}
