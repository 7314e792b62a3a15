import { beginsRecording, HEADER_BYTES } from "../../src/formats/recording.ts";
import type { Dashboard } from "../state/dashboard.ts";
import { fetched, reasonOf } from "./fetched.ts";

/** Shows the recording among these files. It is false if there is none. Nothing of it reaches the server. */
export async function openRecording(dashboard: Dashboard, files: readonly File[]): Promise<boolean> {
  const starts = await Promise.all(
    files.map((file) =>
      file
        .slice(0, HEADER_BYTES)
        .text()
        .catch(() => ""),
    ),
  );
  const file = files.find((_, i) => beginsRecording(starts[i]));
  if (!file) return false;
  const complain = (text: string) => dashboard.journal.tell("error", text);
  if (files.length > 1) complain(`${file.name} is a recording, so open it by itself.`);
  else {
    const reader = await fetched(dashboard.session, () => import("./recorded-run.ts")).catch(
      (error) => void complain(reasonOf(error)),
    );
    const run = await reader?.RecordedRun.open(file, complain);
    if (run) {
      dashboard.view.dialog.value = dashboard.journal.toast.value = undefined;
      dashboard.showFile(run);
      void run.readOn();
    }
  }
  return true;
}
