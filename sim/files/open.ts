import type { OptionChooser, SourceFile } from "../../src/formats/content.ts";
import type { Combined } from "../../src/formats/read.ts";
import { isEqual } from "../../src/model/equal.ts";
import { invalidInput, LIMITS, limitExceeded } from "../../src/model/limits.ts";
import { type Failure, isFailure } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { openScenario } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { fetched, reasonOf } from "./fetched.ts";
import { openRecording } from "./open-recording.ts";
import { broughtWaypoints, type Choices, OPTION_LABELS, type Source, withoutChange } from "./sources.ts";

export const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;

export const stemOf = (name: string): string => baseName(name).replace(/\.[^.]*$/, "");

const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

type Request = Pick<Source, "files"> & Partial<Pick<Source, "options" | "adds">>;

const chooserFor = ({ name }: File, choices: Map<string, Choices>): OptionChooser => ({
  offer: (key, values) => choices.set(name, { ...choices.get(name), [key]: values }),
  spell: (key, value) => `“${OPTION_LABELS[key]}${value ? `: ${value}` : ""}” under Files`,
});

/**
 * Opens the files together over a scenario, but for those that another one names, as a ROS map names its image. One bad
 * file refuses them all. The options that each takes go into `choices`.
 */
export async function readAll(
  over: Scenario,
  { files, options, adds }: Request,
  choices = new Map<string, Choices>(),
): Promise<Combined | Failure> {
  const huge = files.find(({ size }) => size > LIMITS.fileBytes);
  if (huge) return limitExceeded(`${huge.name} is larger than ${Math.round(LIMITS.fileBytes / 2 ** 20)} MB.`);
  const { readFiles } = await import("../../src/formats/read.ts");
  const named = new Set<File>();
  const sourceOf = async (file: File): Promise<SourceFile> => ({
    name: file.name,
    bytes: await bytesOf(file),
    options: { ...options?.get(file.name), chooser: chooserFor(file, choices) },
    open(name) {
      const linked = files.find((other) => other.name === baseName(name));
      if (!linked) throw new Error(`Choose or drop it together with ${file.name}.`);
      if (linked !== file) named.add(linked);
      return bytesOf(linked);
    },
  });
  const sources = await Promise.all(files.map(sourceOf));
  // Only reading a file shows which others it names.
  const alone = await Promise.all(sources.map((opened) => readFiles({ over, opened, adds })));
  for (const { name } of named) choices.delete(name);
  const opened = sources.filter((_, index) => !named.has(files[index]));
  if (opened.length === 0) return invalidInput("These files name each other in a circle.");
  const read = opened.length > 1 ? await readFiles({ over, opened, adds }) : alone[sources.indexOf(opened[0])];
  return isFailure(read)
    ? read
    : { ...read, scenario: { ...read.scenario, name: read.scenario.name ?? stemOf(opened[0].name) } };
}

/** Reads files over a scenario that came from the `earlier` sources, and opens the result. */
async function openOver(
  dashboard: Dashboard,
  before: Scenario,
  earlier: readonly Source[],
  request: Request,
  amend = (scenario: Scenario) => scenario,
): Promise<Source | undefined> {
  const { editor, journal, session, view } = dashboard;
  const seen = editor.authored.value;
  const choices = new Map<string, Choices>();
  const read = await fetched(session, () => readAll(before, request, choices)).catch((error: unknown) =>
    invalidInput(`${request.files[0].name} could not be read. ${reasonOf(error)}`),
  );
  const asked = { files: request.files, options: request.options ?? new Map(), adds: request.adds ?? false, choices };
  if (isFailure(read)) return { ...asked, notes: [], warnings: [], error: read.error.message };
  const { scenario: after, replaced, notes, warnings } = read;
  const source = { ...asked, notes, warnings, change: { before, after, replaced, earlier } };
  const others = !replaced || replaced.includes("map") ? [] : earlier;
  if (!(await openScenario(dashboard, amend(after), [...others, source], seen))) return undefined;
  view.refused.value = undefined;
  const report = [...warnings.map(({ message }) => message), ...notes].join("\n");
  const hasLost = notes.some((note) => note.startsWith("Removed"));
  journal.tell(
    warnings.length > 0 || hasLost ? "warning" : "info",
    report || `Opened ${request.files[0].name}.`,
    showFiles(dashboard),
  );
  return source;
}

const showFiles = ({ view }: Dashboard) => ({ label: "Files…", run: () => (view.dialog.value = "scenario") });

async function openRequest(dashboard: Dashboard, request: Request): Promise<void> {
  const { editor, journal, view } = dashboard;
  if (request.files.length === 0 || !editor.ready()) return;
  await editor.settle();
  const source = await openOver(dashboard, editor.authored.value, editor.sources.value, request);
  if (!source?.error) return;
  view.refused.value = source;
  if (view.dialog.value === "examples") view.dialog.value = undefined;
  journal.tell("error", source.error, source.choices.size > 0 ? showFiles(dashboard) : undefined);
}

export async function openFiles(dashboard: Dashboard, files: readonly File[], adds = false): Promise<void> {
  if (!(await openRecording(dashboard, files))) await openRequest(dashboard, { files, adds });
}

/** Reads a source with other options, in place of what it brought. Resolves to the reason if that is refused. */
export async function readAgain(
  dashboard: Dashboard,
  source: Source,
  options: Source["options"],
): Promise<string | undefined> {
  const [{ editor }, { files, change }] = [dashboard, source];
  if (!change) return void (await openRequest(dashboard, { ...source, options }));
  const current = editor.authored.value;
  const others = editor.sources.value.filter((other) => other !== source);
  if (!change.replaced) return (await openOver(dashboard, current, others, { files, options }))?.error;
  const isTourEdited = !isEqual(current.waypoints, change.after.waypoints);
  const rest = { ...withoutChange(current, change), ...(broughtWaypoints(change) && { waypoints: [] }) };
  const { waypoints, closed } = withoutChange(current, change);
  const amend = (scenario: Scenario) => (isTourEdited ? { ...scenario, waypoints, closed } : scenario);
  return (await openOver(dashboard, rest, others, { files, options, adds: true }, amend))?.error;
}

/** Opens a source that took the floor's place as an addition to that floor. */
export async function addInstead(
  dashboard: Dashboard,
  { files, options, change }: Source,
): Promise<string | undefined> {
  return change && (await openOver(dashboard, change.before, change.earlier, { files, options, adds: true }))?.error;
}

export async function removeSource(dashboard: Dashboard, source: Source): Promise<void> {
  const [{ editor }, { change }] = [dashboard, source];
  if (!change) return;
  const current = editor.authored.value;
  const isItsTour = broughtWaypoints(change) && isEqual(current.waypoints, change.after.waypoints);
  const rest = { ...withoutChange(current, change), ...(isItsTour && { waypoints: [], closed: false }) };
  await openScenario(
    dashboard,
    rest,
    editor.sources.value.filter((other) => other !== source),
  );
}

export function chooseFiles(dashboard: Dashboard, adds = false): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => openFiles(dashboard, [...(input.files ?? [])], adds);
  input.click();
}
