import { Icon } from "../controls/icon.tsx";
import { Paged } from "../controls/paged.tsx";
import { Warnings } from "../controls/warnings.tsx";
import { useDashboard } from "../page.ts";

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

export function Messages() {
  const { journal, viewModel } = useDashboard();
  const warnings = viewModel.plan.value?.warnings ?? [];
  const entries = journal.entries.value;
  return (
    <>
      <Warnings warnings={warnings} />
      {entries.length + warnings.length === 0 && (
        <p class="message muted">Edits, warnings and failures will be listed here.</p>
      )}
      <Paged entries={entries}>
        {({ tone, text, time }, index) => (
          <li key={index} class={`message ${tone}`}>
            <time>{CLOCK.format(time)}</time>
            <span>{text}</span>
            {tone !== "info" && <Icon name="alert" />}
          </li>
        )}
      </Paged>
    </>
  );
}
