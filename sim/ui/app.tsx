import { useEffect, useState } from "preact/hooks";
import { openFiles } from "../files/open.ts";
import { DrawingDialog } from "./drawing-dialog.tsx";
import { ExamplesDialog } from "./examples-dialog.tsx";
import { Header } from "./header.tsx";
import { handleKey } from "./keys.ts";
import { KeysDialog } from "./keys-dialog.tsx";
import { MapView } from "./map/map-view.tsx";
import { useDashboard, usePage } from "./page.ts";
import { Side } from "./panels/side.tsx";
import { Plots } from "./time/plots.tsx";
import { Timeline } from "./time/timeline.tsx";

function DropTarget() {
  const dashboard = useDashboard();
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", act: (files: File[]) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          act([...event.dataTransfer.files]);
        },
        listening,
      );
    on("dragover", () => setOver(true));
    on("dragleave", () => setOver(false));
    on("drop", (files) => {
      setOver(false);
      void openFiles(dashboard, files);
    });
    return () => listening.abort();
  }, [dashboard]);
  return over ? <div class="drop">Drop a scenario, a map or waypoints</div> : null;
}

export function App() {
  const page = usePage();
  const dialog = page.dashboard.view.dialog.value;
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => handleKey(page, event);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [page]);
  return (
    <div class="app">
      <Header />
      <MapView />
      {!page.narrow.value && <Plots />}
      <Timeline />
      <Side />
      {dialog === "examples" && <ExamplesDialog />}
      {dialog === "keys" && <KeysDialog />}
      {typeof dialog === "object" && <DrawingDialog drawing={dialog} />}
      <DropTarget />
    </div>
  );
}
