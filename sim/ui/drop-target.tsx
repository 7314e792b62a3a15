import { useLayoutEffect, useState } from "preact/hooks";
import { openFiles } from "../files/open.ts";
import { useDashboard } from "./page.ts";

export function DropTarget() {
  const dashboard = useDashboard();
  const [over, setOver] = useState(false);
  useLayoutEffect(() => {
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
