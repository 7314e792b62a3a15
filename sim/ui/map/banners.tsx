// What is said over the map: lasting states at the top, hints and passing news at the bottom.

import { useComputed } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { saveCopy } from "../../files/save.ts";
import { goesByCorners } from "../../gestures/sketcher.ts";
import { hasRealRobot } from "../../model/scene.ts";
import { ZONE_KINDS, type ZoneKind } from "../../model/zones.ts";
import { openScenario } from "../../state/commands.ts";
import { Banner } from "../controls/banner.tsx";
import { Button } from "../controls/button.tsx";
import { Select } from "../controls/choices.tsx";
import { useDashboard, usePage } from "../page.ts";
import { TOOLS } from "../tools.ts";
import { Failure } from "./failure.tsx";

const TOAST_MS = 7000;

function Outage() {
  const { session, playback } = useDashboard();
  const outage = session.outage.value;
  if (!outage || playback.file.value) return null;
  const ago = <span aria-live="off">{Math.max(0, Math.floor(session.now.value - outage.since))} s ago</span>;
  const title = session.mirror.value ? <>Disconnected {ago}, retrying</> : "Not connected, retrying";
  return <Banner tone="error" title={title} text={outage.reason} />;
}

function ServerFault() {
  const { faults, outage } = useDashboard().session;
  return faults.value && !outage.value ? (
    <Banner tone="error" title="The server is in trouble" text={faults.value} />
  ) : null;
}

function Lock() {
  const { session, editor, playback } = useDashboard();
  const driving = useComputed(() => hasRealRobot(session.scene.value)).value;
  const watching = useComputed(() => session.mirror.value?.maySteer === false).value;
  if (session.outage.value || playback.mode.value === "replay") return null;
  if (watching) return <Banner tone="info" icon="lock" text="Watching only: this token may not edit." />;
  if (!driving || editor.unlocked.value) return null;
  return (
    <Banner tone="info" icon="lock" text="A real robot follows this plan, so editing is locked.">
      <Button label="Unlock" look="outlined" onClick={() => (editor.unlocked.value = true)} />
    </Banner>
  );
}

function LostCopy() {
  const dashboard = useDashboard();
  const { lostCopy } = dashboard.editor;
  const copy = lostCopy.value;
  if (!copy) return null;
  const dismiss = () => (lostCopy.value = undefined);
  return (
    <Banner
      tone="warning"
      title="The server came back with another scenario"
      text="This page still has the one that you edited."
    >
      <Button label="Save my copy" look="outlined" onClick={() => saveCopy(copy)} />
      <Button
        label="Put it back"
        look="outlined"
        onClick={async () => (await openScenario(dashboard, copy)) && dismiss()}
      />
      <Button label="Discard my copy" icon="close" onClick={dismiss} />
    </Banner>
  );
}

function Hint() {
  const { dashboard, gestures } = usePage();
  const { view, viewModel, editor, journal } = dashboard;
  const tool = view.tool.value;
  if (tool === "select") {
    const missing = ["Double-click the map to place the start.", "Double-click again to place the goal."];
    const text = viewModel.plan.value?.spans.length === 0 && missing[viewModel.mission.value.waypoints.length];
    return text && !editor.obstruction.value && !journal.toast.value ? <Banner tone="info" text={text} /> : null;
  }
  const started = view.sketch.value && gestures.sketcher.started;
  const leave = () => gestures.useTool("select");
  return (
    <Banner tone="info" text={TOOLS[tool].hint}>
      {tool === "zone" && !view.sketch.value && (
        <Select
          label="Kind of zone"
          unlabelled
          value={view.zoneKind.value}
          options={Object.keys(ZONE_KINDS) as ZoneKind[]}
          text={(kind) => ZONE_KINDS[kind]}
          onChange={(kind) => (view.zoneKind.value = kind)}
        />
      )}
      {!goesByCorners(tool) && (
        <Button label={tool === "waypoint" || tool === "station" ? "Done" : "Cancel"} look="outlined" onClick={leave} />
      )}
      {/* A button here would take a corner's click. A mouse has keys for these, and a finger loses one corner at most. */}
      {goesByCorners(tool) && (
        <span class="row without-keys">
          {started && <Button label="Finish" look="primary" onClick={() => gestures.sketcher.finish()} />}
          <Button
            label={started ? "Back" : "Cancel"}
            look="outlined"
            onClick={started ? () => gestures.undo() : leave}
          />
        </span>
      )}
    </Banner>
  );
}

function Toast() {
  const { toast } = useDashboard().journal;
  const entry = toast.value;
  const dismiss = () => (toast.value = undefined);
  useEffect(() => {
    if (entry?.tone !== "info") return;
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
  const { viewModel } = useDashboard();
  return (
    <>
      <div class="banners top">
        <Outage />
        <ServerFault />
        <Failure side="top" />
        <LostCopy />
        <Lock />
        {viewModel.stale.value && <Banner tone="info" text="Planning…" />}
      </div>
      <div class="banners bottom">
        <Failure side="bottom" />
        <Toast />
        <Hint />
      </div>
    </>
  );
}
