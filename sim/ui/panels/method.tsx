import type { Plan } from "../../../src/model/plan.ts";
import { METHOD_EXAMPLE, openExample } from "../../files/examples.ts";
import { explainSpan, explainWeight, type SpanGroup, spanGroupsOf } from "../../model/span-groups.ts";
import { counted, weightText } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Switch } from "../controls/choices.tsx";
import { useDashboard } from "../page.ts";
import { WeightBar } from "./weight-bar.tsx";

function Explanation({ plan, spanGroup: { spans, workings } }: { plan: Plan; spanGroup: SpanGroup }) {
  const title = spans.length > 1 ? `Spans ${spans[0]} to ${spans.at(-1)}` : `Span ${spans[0]}`;
  const inTriangle = workings?.segments.filter(({ forbids }) => forbids).length;
  return (
    <>
      <div class="row spread">
        <strong>{title}</strong>
        {workings && (
          <output class="weight" aria-label="Weight" aria-live="off">{`w ${weightText(workings.weight)}`}</output>
        )}
      </div>
      <p>{workings ? explainWeight(workings) : explainSpan(plan.spans[spans[0]])}</p>
      {workings && (
        <>
          <p class="muted">
            Index: {workings.segments.length} of {counted(plan.workings?.segmentCount ?? 0, "segment")}, {inTriangle} in
            the triangle.
          </p>
          <WeightBar workings={workings} />
        </>
      )}
    </>
  );
}

/** Why the selected span has its shape. */
export function Method() {
  const dashboard = useDashboard();
  const { viewModel, view, preferences } = dashboard;
  const [plan, spanGroup, shown] = [viewModel.plan.value, viewModel.spanGroup.value, preferences.shows("method")];
  const spanGroups = plan ? spanGroupsOf(plan) : [];
  const curved = spanGroups.filter((one) => one.polygon.length > 2 || one === spanGroup);

  function step(by: 1 | -1): void {
    const from = spanGroup ? curved.indexOf(spanGroup) : Math.min(0, -by);
    const next = curved.at((from + by) % curved.length);
    view.spanAt.value = next?.centre;
    if (next) dashboard.revealPiece(next);
  }

  return (
    <section class={viewModel.stale.value ? "method stale" : "method"} aria-label="Method">
      <div class="row">
        <Switch
          label="Why this shape?"
          hint="Show the method (M)"
          on={shown}
          onChange={(on) => preferences.show("method", on)}
        />
        <Button label="Previous span" icon="left" disabled={!shown || curved.length === 0} onClick={() => step(-1)} />
        <Button label="Next span" icon="right" disabled={!shown || curved.length === 0} onClick={() => step(1)} />
      </div>
      {plan && spanGroup && <Explanation plan={plan} spanGroup={spanGroup} />}
      {shown && !spanGroup && (
        <>
          <p class="muted">Click a bend of the path to see what shaped it.</p>
          <Button
            label="Try it: bend a curve"
            icon="method"
            worded
            look="outlined"
            onClick={() => openExample(dashboard, METHOD_EXAMPLE)}
          />
        </>
      )}
    </section>
  );
}
