import type { ReadOptions, SourceFile } from "../../src/formats/content.ts";
import type { Loaded } from "../../src/formats/read.ts";
import { invalidInput, LIMITS, limitExceeded } from "../../src/model/limits.ts";
import { type Failure, isFailure } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { openScenario } from "../state/commands.ts";
import type { Dashboard } from "../state/dashboard.ts";
import type { Tone } from "../state/journal.ts";

export const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;

export const stemOf = (name: string): string => baseName(name).replace(/\.[^.]*$/, "");

const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

/** A file of a set. The others are there for it to name, as a ROS map names its image, and go into `named` if it does. */
async function sourceOf(file: File, all: readonly File[], named: Set<File>): Promise<SourceFile> {
  const open = (name: string) => {
    const linked = all.find((other) => other.name === baseName(name));
    if (!linked) throw new Error(`choose or drop it together with ${file.name}`);
    if (linked !== file) named.add(linked);
    return bytesOf(linked);
  };
  return { name: file.name, bytes: await bytesOf(file), open };
}

/** Opens the files together over `current`, but for those that another one names. One bad file refuses them all. */
export async function readAll(
  current: Scenario,
  files: readonly File[],
  options: ReadOptions = {},
): Promise<Loaded | Failure> {
  const huge = files.find(({ size }) => size > LIMITS.fileBytes);
  if (huge) return limitExceeded(`${huge.name} is larger than ${Math.round(LIMITS.fileBytes / 2 ** 20)} MB.`);
  const { readFiles } = await import("../../src/formats/read.ts");
  const read = (opened: readonly SourceFile[]) => readFiles({ over: current, opened }, options);
  const named = new Set<File>();
  const sources = await Promise.all(files.map((file) => sourceOf(file, files, named)));
  // Only reading a file shows which others it names.
  const alone = await Promise.all(sources.map((source) => read([source])));
  const chosen = sources.filter((_, index) => !named.has(files[index]));
  if (chosen.length === 0) return invalidInput("These files name each other in a circle.");
  const opened = chosen.length > 1 ? await read(chosen) : alone[sources.indexOf(chosen[0])];
  if (isFailure(opened)) return opened;
  return { ...opened, scenario: { ...opened.scenario, name: opened.scenario.name ?? stemOf(chosen[0].name) } };
}

export async function openFiles(
  dashboard: Dashboard,
  files: readonly File[],
  options: ReadOptions = {},
): Promise<void> {
  const { editor, journal, view } = dashboard;
  if (files.length === 0 || !editor.ready()) return;
  view.dialog.value = undefined;
  const tell = (tone: Tone, report: string) => {
    const isDrawing = files.some(({ name }) => /\.dxf$/i.test(name));
    const asksLevel = Boolean(options.level ?? options.fleet) || /Choose one with --(level|fleet)/.test(report);
    const action = {
      label: isDrawing ? "Layers and units…" : "Level and fleet…",
      run: () => (view.dialog.value = { asks: isDrawing ? "layers" : "level", files, options, report }),
    };
    journal.tell(tone, report, isDrawing || asksLevel ? action : undefined);
  };
  const opened = await readAll(editor.scenario.value, files, options).catch((error: unknown) =>
    invalidInput(`${files[0].name} could not be read: ${error instanceof Error ? error.message : error}`),
  );
  if (isFailure(opened)) return tell("error", opened.error.message);
  if (!(await openScenario(dashboard, opened.scenario))) return;
  const lines = [...opened.notes, ...opened.warnings.map(({ message }) => message)];
  tell(opened.warnings.length > 0 ? "warning" : "info", lines.join("\n") || `Opened ${files[0].name}.`);
}

export function chooseFiles(dashboard: Dashboard): void {
  if (!dashboard.editor.ready()) return;
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => openFiles(dashboard, [...(input.files ?? [])]);
  input.click();
}
