import type { Plan } from "../../src/model/plan.ts";
import { capitalised, gapMetres, metres, seconds } from "../model/words.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { Icon } from "./controls/icon.tsx";
import { useDashboard } from "./page.ts";

function verdictOf({ viewModel }: Dashboard): { tone: "ok" | "failed" | "idle"; words: string } {
  const result = viewModel.result.value;
  if (viewModel.stale.value || !result) return { tone: "idle", words: "Planning…" };
  if (result.status === "failed") return { tone: "failed", words: "No path" };
  if (viewModel.mission.value.waypoints.length === 0) return { tone: "idle", words: "No waypoints" };
  if (viewModel.waitingFor.value) return { tone: "idle", words: `Waits for ${viewModel.waitingFor.value}` };
  if (result.spans.length === 0) return { tone: "idle", words: "At the goal" };
  const squeezed = result.warnings.some(({ code }) => code === "start-too-close");
  return squeezed ? { tone: "idle", words: "Starts too close" } : { tone: "ok", words: "Proven clear" };
}

const Figures = ({ plan, stale }: { plan: Plan; stale: boolean }) => (
  <dl class={stale ? "figures stale" : "figures"}>
    <dt>Length</dt>
    <dd>{metres(plan.length)}</dd>
    <dt>Time</dt>
    <dd>{seconds(plan.duration)}</dd>
    {plan.clearance !== null && (
      <>
        <dt>Gap</dt>
        <dd>{gapMetres(plan.clearance)}</dd>
      </>
    )}
  </dl>
);

export function Status() {
  const dashboard = useDashboard();
  const { viewModel, session } = dashboard;
  const plan = viewModel.plan.value;
  const offline = session.outage.value !== undefined;
  const { tone, words } = offline ? { tone: "idle", words: "Out of date" } : verdictOf(dashboard);
  return (
    <>
      <span class={`verdict ${tone}`} role="status" aria-label="Plan">
        {tone !== "idle" && <Icon name={tone === "ok" ? "ok" : "alert"} />}
        {words}
      </span>
      {plan && plan.spans.length > 0 && <Figures plan={plan} stale={offline || viewModel.stale.value} />}
    </>
  );
}

export function ModeBadge() {
  const { session, playback } = useDashboard();
  const mode = session.outage.value ? "offline" : playback.mode.value;
  return (
    <span class={`mode ${mode}`} role="status" aria-label="Mode">
      {capitalised(mode)}
    </span>
  );
}
