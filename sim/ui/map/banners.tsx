// What is said over the map: lasting states at the top, hints and passing news at the bottom.
import { useComputed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import type { ErrorCode } from "../../../src/scenario/plan.ts";
import { goesByCorners } from "../../gestures/sketcher.ts";
import { about } from "../../model/describe.ts";
import { waypointItem, waypointOf } from "../../model/items.ts";
import { hasRealRobot } from "../../model/scene.ts";
import { counted } from "../../model/words.ts";
import { setWaypoint } from "../../state/commands.ts";
import type { Tone } from "../../state/journal.ts";
import { Button } from "../controls/button.tsx";
import { Icon, type IconName } from "../controls/icon.tsx";
import { useDashboard, usePage } from "../page.ts";
import { TOOLS } from "../tools.ts";

const TOAST_MS = 7000;

const TITLES: Record<ErrorCode, string> = {
  "invalid-input": "This cannot be planned",
  "limit-exceeded": "A limit is exceeded",
  "waypoint-blocked": "A waypoint is blocked",
  "leg-blocked": "A leg is blocked",
  "no-route": "There is no way through",
  "too-tight": "Too tight to turn",
  "cannot-stop": "The robot cannot stop in time",
  timeout: "Planning ran out of time",
};

interface BannerProps {
  readonly tone: Tone;
  readonly icon?: IconName;
  readonly title?: ComponentChildren;
  readonly text?: string;
  readonly children?: ComponentChildren;
}

const Banner = ({ tone, icon = tone === "info" ? undefined : "alert", title, text, children }: BannerProps) => (
  <div class={`banner ${tone}`} role={tone === "error" ? "alert" : "status"}>
    {icon && <Icon name={icon} />}
    <p>
      {title && <strong>{title}</strong>}
      {text}
    </p>
    {children && <div class="row">{children}</div>}
  </div>
);

function Outage() {
  const { session } = useDashboard();
  const outage = session.outage.value;
  if (!outage) return null;
  const ago = <span aria-live="off">{Math.max(0, Math.floor(session.now.value - outage.since))} s ago</span>;
  const title = session.mirror.value ? <>Disconnected {ago}, retrying</> : "Not connected, retrying";
  return <Banner tone="error" title={title} text={outage.reason} />;
}

function Failure() {
  const dashboard = useDashboard();
  const { stage, view, editor } = dashboard;
  const failed = useComputed(() =>
    [...stage.scene.value.robots.values()].filter(({ plan }) => plan?.status === "failed"),
  ).value;
  const { robotId, plan } = failed.find((robot) => robot.robotId === stage.robotId.value) ?? failed[0] ?? {};
  if (plan?.status !== "failed") return null;
  const { code, message, at, nearestFree, waypointId = "" } = plan.error;
  const waypoint = waypointOf(stage.scenario.value, waypointItem(waypointId, robotId));
  const focus = () => (view.robotId.value = robotId);
  const others = failed.length > 1 ? ` (and ${counted(failed.length - 1, "other robot")})` : "";
  return (
    <Banner tone="error" title={about(robotId, TITLES[code] ?? code) + others} text={message}>
      {at && <Button label="Show me" look="outlined" onClick={() => focus() && dashboard.zoomTo(at)} />}
      {waypoint && nearestFree && (
        <Button
          label="Move it there"
          look="outlined"
          onClick={() =>
            focus() && editor.edit(setWaypoint(dashboard, { ...waypoint, x: nearestFree[0], y: nearestFree[1] }))
          }
        />
      )}
      {code === "leg-blocked" && !stage.scenario.value.route && (
        <Button
          label="Find a way round"
          look="outlined"
          onClick={() => editor.edit({ type: "settings.set", settings: { route: true } })}
        />
      )}
    </Banner>
  );
}

function Lock() {
  const { session, editor } = useDashboard();
  const driving = useComputed(() => hasRealRobot(session.scene.value)).value;
  const watching = useComputed(() => session.mirror.value?.maySteer === false).value;
  if (session.outage.value) return null;
  if (watching) return <Banner tone="info" icon="lock" text="Watching only: this token may not edit." />;
  if (!driving || editor.unlocked.value) return null;
  return (
    <Banner tone="info" icon="lock" text="A real robot follows this plan, so editing is locked.">
      <Button label="Unlock" look="outlined" onClick={() => (editor.unlocked.value = true)} />
    </Banner>
  );
}

function Hint() {
  const { dashboard, gestures } = usePage();
  const { view, stage, editor, journal } = dashboard;
  const tool = view.tool.value;
  if (tool === "select") {
    const missing = ["Double-click the map to place the start.", "Double-click again to place the goal."];
    const text = stage.plan.value?.spans.length === 0 && missing[stage.mission.value.waypoints.length];
    return text && !editor.obstruction.value && !journal.toast.value ? <Banner tone="info" text={text} /> : null;
  }
  return (
    <Banner tone="info" text={TOOLS[tool].hint}>
      {goesByCorners(tool) && view.sketch.value && (
        <Button label="Finish" look="primary" onClick={() => gestures.sketcher.finish()} />
      )}
      <Button
        label={tool === "waypoint" ? "Done" : "Cancel"}
        look="outlined"
        onClick={() => gestures.useTool("select")}
      />
    </Banner>
  );
}

function Toast() {
  const { toast } = useDashboard().journal;
  const entry = toast.value;
  const dismiss = () => (toast.value = undefined);
  useEffect(() => {
    if (entry?.tone !== "info" || entry.action) return;
    const timer = setTimeout(dismiss, TOAST_MS);
    return () => clearTimeout(timer);
  }, [entry]);
  if (!entry) return null;
  return (
    <Banner tone={entry.tone} text={entry.text}>
      {entry.action && <Button label={entry.action.label} look="outlined" onClick={entry.action.run} />}
      <Button label="Dismiss" icon="close" onClick={dismiss} />
    </Banner>
  );
}

export function Banners() {
  const { stage } = useDashboard();
  return (
    <>
      <div class="banners top">
        <Outage />
        <Failure />
        <Lock />
        {stage.stale.value && <Banner tone="info" text="Planning…" />}
      </div>
      <div class="banners bottom">
        <Toast />
        <Hint />
      </div>
    </>
  );
}
