import { useCallback, useState } from "preact/hooks";
import { type FleetRow, fleetRowsOf } from "../../model/fleet.ts";
import { counted, reading } from "../../model/words.ts";
import { followRobot, sendTo } from "../../state/fleet.ts";
import type { Menu } from "../../state/view-state.ts";
import { Button } from "../controls/button.tsx";
import { Icon } from "../controls/icon.tsx";
import { Paged } from "../controls/paged.tsx";
import { Popup } from "../controls/popup.tsx";
import { useGlance } from "../glance.ts";
import { useDashboard, usePage } from "../page.ts";
import { FleetCharts } from "../time/fleet-charts.tsx";
import { Bridges } from "./bridges.tsx";

interface RowProps extends Omit<FleetRow, "speed" | "problems" | "current"> {
  readonly speed: string;
  readonly problem: string;
  readonly isShown: boolean;
  onSend?(robotId: string, button: HTMLElement): void;
}

function RobotRow({ robotId, condition, words, speed, errand, problem, inTrouble, isShown, onSend }: RowProps) {
  const dashboard = useDashboard();
  const { view } = dashboard;
  const isFollowed = view.following.value && isShown;
  return (
    <li class={`robot ${inTrouble ? "trouble" : condition}${isShown ? " shown" : ""}`} aria-label={robotId}>
      <button
        type="button"
        class="about"
        title="Go to it"
        aria-current={isShown}
        onClick={() => {
          view.deselect();
          dashboard.goTo(robotId);
        }}
      >
        <strong class="name">{robotId}</strong>
        <span class="name errand">{errand && `→ ${errand}`}</span>
        <span class="name words">{words}</span>
        <span class="speed">{speed}</span>
      </button>
      <Button
        label={`Follow ${robotId}`}
        icon="follow"
        pressed={isFollowed}
        onClick={isFollowed ? () => (view.following.value = false) : () => followRobot(dashboard, robotId)}
      />
      {onSend && (
        <button
          type="button"
          class="button"
          title="Send it to a station"
          aria-label={`Send ${robotId} to a station`}
          aria-haspopup="menu"
          onClick={({ currentTarget }) => onSend(robotId, currentTarget)}
        >
          <Icon name="station" />
        </button>
      )}
      {problem && <p class="problem">{problem}</p>}
    </li>
  );
}

function Summary({ rows }: { rows: readonly FleetRow[] }) {
  const trouble = rows.filter(({ inTrouble }) => inTrouble).length;
  const waiting = rows.filter(({ condition }) => condition === "waiting").length;
  return (
    <p class="census" role="status" aria-live="off" aria-label="Census">
      <strong>{counted(rows.length, "robot")}</strong>
      {waiting > 0 && <span>{waiting} waiting</span>}
      {trouble > 0 && <span class="trouble">{trouble} in trouble</span>}
    </p>
  );
}

export function FleetPanel() {
  const { dashboard, narrow } = usePage();
  const { viewModel, editor, playback } = dashboard;
  const [menu, setMenu] = useState<Menu>();
  const scene = useGlance(viewModel.scene);
  const { stations } = scene.scenario;
  const rows = fleetRowsOf(scene);
  const maySend = stations !== undefined && playback.mode.value !== "replay";

  // It stays the same function, so that a row with no news is not drawn again.
  const offerStations = useCallback(
    (robotId: string, button: HTMLElement) => {
      if (!editor.ready()) return;
      const { left, bottom } = button.getBoundingClientRect();
      const entries = stations?.map((station) => ({
        label: station.id,
        run: () => sendTo(dashboard, robotId, station),
      }));
      setMenu(entries && { pixel: [left, bottom], entries });
    },
    [stations],
  );

  return (
    <>
      <Bridges bridges={scene.bridges} />
      <Summary rows={rows} />
      <Paged entries={rows}>
        {({ speed, problems, ...row }) => (
          <RobotRow
            key={row.robotId}
            {...row}
            speed={speed === undefined ? "" : reading(speed, "m/s")}
            problem={problems.join(" ")}
            isShown={row.robotId === viewModel.robotId.value}
            onSend={maySend ? offerStations : undefined}
          />
        )}
      </Paged>
      {narrow.value && playback.mode.value !== "preview" && <FleetCharts />}
      {menu && <Popup menu={menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}
