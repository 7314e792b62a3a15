// The scenarios that come with Fairway. The build copies them beside the page.

import { isFailure } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { openScenario } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { fetched, reasonOf } from "./fetched.ts";
import { baseName, stemOf } from "./open.ts";

const URLS = new Map(
  Object.entries(
    import.meta.glob<string>("../../scenarios/*.{json,yaml,pgm,png}", {
      query: "?url",
      import: "default",
      eager: true,
    }),
  ).map(([path, url]) => [baseName(path), url]),
);

/** Fairing is off and the tolerances are wide, so that the weights do all the work. */
export const METHOD_EXAMPLE = "method.yaml";

export const EXAMPLES = [...new Set([METHOD_EXAMPLE, ...URLS.keys()])].filter((name) => /\.(json|yaml)$/.test(name));

async function fetchBytes(name: string): Promise<Uint8Array> {
  const response = await fetch(URLS.get(name) ?? name);
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status}).`);
  return new Uint8Array(await response.arrayBuffer());
}

export async function loadExample({ session }: Dashboard, name: string): Promise<Scenario> {
  const load = () => Promise.all([import("../../src/formats/read.ts"), fetchBytes(name)]);
  const [{ readFiles }, bytes] = await fetched(session, load);
  const opened = await readFiles({ scenario: { name, bytes, open: fetchBytes } });
  if (isFailure(opened)) throw new Error(opened.error.message);
  return { name: stemOf(name), ...opened.scenario };
}

export async function openExample(dashboard: Dashboard, name: string): Promise<void> {
  try {
    const { editor } = dashboard;
    const seen = editor.authored.value;
    const opened = editor.ready() && (await openScenario(dashboard, await loadExample(dashboard, name), [], seen));
    if (!opened || name !== METHOD_EXAMPLE) return;
    dashboard.preferences.show("method", true);
    dashboard.journal.tell("info", "Drag the round post up against the curve, and watch the weight rise.");
  } catch (error) {
    dashboard.journal.tell("error", reasonOf(error));
  }
}
