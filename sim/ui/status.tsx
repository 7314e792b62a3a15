import { useComputed } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { missionsOf } from "../model/scene.ts";
import { isTrouble, type Verdict } from "../model/verdict.ts";
import { capitalised, gapMetres, metres, reading, seconds } from "../model/words.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { Select } from "./controls/choices.tsx";
import { Icon } from "./controls/icon.tsx";
import { useDashboard } from "./page.ts";

function RobotChoice() {
  const { viewModel, view } = useDashboard();
  const ids = useComputed(() => JSON.stringify([...missionsOf(viewModel.scenario.value).keys()])).value;
  return (
    <Select<string>
      label="Robot on show"
      unlabelled
      value={viewModel.robotId.value}
      options={JSON.parse(ids)}
      onChange={(id) => {
        view.deselect();
        view.robotId.value = id;
      }}
    />
  );
}

/** A robot that drives has the speed that it reports. All else is the plan's. */
function Figures() {
  const { viewModel } = useDashboard();
  const [plan, speed, { condition }] = [viewModel.plan.value, viewModel.reportedSpeed.value, viewModel.verdict.value];
  const left = useComputed(() => {
    const { plan, progress } = viewModel.scene.value.robots.get(viewModel.robotId.value) ?? {};
    return plan?.status === "ok" && !progress?.arrived && metres(Math.max(0, plan.length - (progress?.distance ?? 0)));
  }).value;
  const hasPath = plan !== undefined && plan.spans.length > 0 && left;
  const figures = {
    ...(viewModel.driving.value
      ? { Speed: speed !== undefined && reading(speed, "m/s"), "To go": hasPath }
      : { Length: hasPath && metres(plan.length), Time: hasPath && seconds(plan.duration) }),
    Gap: hasPath && plan.clearance !== null && gapMetres(plan.clearance),
  };
  const isStale = viewModel.outOfDate.value || viewModel.stale.value || condition === "silent";
  const given = Object.entries(figures).filter(([, value]) => value);
  return given.length === 0 ? null : (
    <dl class={isStale ? "figures stale" : "figures"}>
      {given.flatMap(([name, value]) => [<dt key={name}>{name}</dt>, <dd key={`${name}=`}>{value}</dd>])}
    </dl>
  );
}

/** In milliseconds. */
const SETTLING = 150;

/** Each move of a drag is planned in turn, so while a hand is down "Proven clear" waits until it has held for a moment. */
function useSettledVerdict({ viewModel, view }: Dashboard): Verdict {
  const verdict = viewModel.verdict.value;
  const [settled, setSettled] = useState(verdict);
  const isEarly = verdict.condition === "clear" && settled.condition === "planning" && view.held.value;
  useLayoutEffect(() => {
    if (!isEarly) return setSettled(verdict);
    const timer = setTimeout(() => setSettled(verdict), SETTLING);
    return () => clearTimeout(timer);
  }, [verdict, isEarly]);
  return isEarly ? settled : verdict;
}

function Words() {
  const { condition, words } = useSettledVerdict(useDashboard());
  const tone = isTrouble(condition) ? "failed" : condition === "clear" ? "ok" : "idle";
  return (
    <span class={`verdict ${tone}`} role="status" aria-label="Plan" title={words}>
      {tone !== "idle" && <Icon name={tone === "ok" ? "ok" : "alert"} />}
      <span class="name">{words}</span>
    </span>
  );
}

export const Status = () => (
  <>
    {useDashboard().viewModel.isFleet.value && <RobotChoice />}
    <Words />
    <Figures />
  </>
);

function modeOf({ session, playback }: Dashboard): readonly [look: string, words: string] {
  const mode = playback.mode.value;
  if (mode === "replay") return [mode, playback.file.value ? "Recording" : "Replay"];
  if (session.outage.value) return ["offline", "Offline"];
  return session.lag.value > 0 ? ["offline", `${session.lag.value} s behind`] : [mode, capitalised(mode)];
}

export function ModeBadge() {
  const [look, words] = modeOf(useDashboard());
  return (
    <span class={`mode ${look}`} role="status" aria-label="Mode">
      {words}
    </span>
  );
}
