import { advance } from "../../../src/geometry/point.ts";
import { contradictionsIn } from "../../../src/model/holonomic.ts";
import type { Message } from "../../../src/model/message.ts";
import { isHolonomic } from "../../../src/model/robot.ts";
import { positionOf, type Waypoint } from "../../../src/model/scenario.ts";
import { rounded } from "../../model/camera.ts";
import { Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";

/** In metres ahead of the waypoint: where a point to face is first put. */
const FIRST_FACE = 2;

/** It clears the keys that a holonomic robot cannot have, and says which. */
export function DriveSwitch() {
  const { viewModel, editor, journal } = useDashboard();
  const { robot } = viewModel.mission.value;
  async function change(on: boolean): Promise<void> {
    const cleared = on ? contradictionsIn(robot).map(([key]) => key) : [];
    const changes = {
      ...Object.fromEntries(cleared.map((key) => [key, null])),
      drive: on ? "holonomic" : null,
    } as const;
    const isDone = await editor.edit({ type: "robot.set", robotId: viewModel.robotId.value, robot: changes });
    if (isDone && cleared.length > 0)
      journal.tell("info", `A holonomic robot has no ${cleared.join(" or ")}. Undo brings that back.`);
  }
  return (
    <Switch label="Holonomic" hint="It moves one way and faces another" on={isHolonomic(robot)} onChange={change} />
  );
}

export function FaceFields({ waypoint, change }: { waypoint: Waypoint; change(changes: Partial<Waypoint>): Message }) {
  const { viewModel, view, editor } = useDashboard();
  const { face, heading = 0 } = waypoint;
  if (!face && !isHolonomic(viewModel.robot.value)) return null;
  const ahead = () => rounded(view.camera.value, advance(positionOf(waypoint), heading, FIRST_FACE));
  return (
    <div class="fields three">
      <Switch
        label="Face"
        hint="Face a point along the leg that leads here"
        on={face !== undefined}
        onChange={(on) => editor.edit(change({ face: on ? ahead() : undefined }))}
      />
      {face && (
        <>
          <NumberField label="Face x" unit="m" value={face[0]} edit={(x: number) => change({ face: [x, face[1]] })} />
          <NumberField label="Face y" unit="m" value={face[1]} edit={(y: number) => change({ face: [face[0], y] })} />
        </>
      )}
    </div>
  );
}
