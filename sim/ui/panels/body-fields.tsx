import { boxAround } from "../../../src/geometry/box.ts";
import type { Ring } from "../../../src/geometry/ring.ts";
import type { Changes, Message } from "../../../src/model/message.ts";
import { bodyWidth, outerRadius, type RobotSettings, resolveRobot } from "../../../src/model/robot.ts";
import { mapped, moved, rectangle, tidy } from "../../model/shapes.ts";
import { Select } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { useDashboard } from "../page.ts";
import { Corners } from "./shape-fields.tsx";

type Change = (robot: Changes<RobotSettings>) => Message;

const BODIES = ["Disc", "Footprint"] as const;

/** The other kind of body, of about the same width. */
function otherBody(settings: RobotSettings): RobotSettings {
  const robot = resolveRobot(settings);
  if (robot.footprint) return { radius: tidy(bodyWidth(robot) / 2) };
  const half = outerRadius(robot) || 0.25;
  return { footprint: rectangle([-half, -half], [tidy(1.5 * half), half]) };
}

export function BodyChoice({ change }: { change: Change }) {
  const { viewModel, editor, view } = useDashboard();
  const [{ radius, footprint }, robotId] = [viewModel.mission.value.robot, viewModel.robotId.value];
  function switchBody(): void {
    const former = view.formerBodies.get(robotId);
    const body = former && !former.footprint !== !footprint ? former : otherBody({ radius, footprint });
    view.formerBodies.set(robotId, { radius, footprint });
    void editor.edit(change({ radius: body.radius ?? null, footprint: body.footprint ?? null }));
  }
  return <Select label="Body" value={BODIES[footprint ? 1 : 0]} options={BODIES} onChange={switchBody} />;
}

/** A longer body grows at the front, and a wider one to both sides. */
export function FootprintFields({ footprint, change }: { footprint: Ring; change: Change }) {
  const [rear, right, front, left] = boxAround(footprint);
  const [shape, length, width, middle] = [{ polygon: footprint }, front - rear, left - right, (left + right) / 2];
  const edit = ({ polygon }: typeof shape) => change({ footprint: polygon });
  const stretched = (along: number, across: number) =>
    edit(mapped(shape, ([x, y]) => [rear + (x - rear) * along, middle + (y - middle) * across]));
  return (
    <>
      <div class="fields three">
        <NumberField label="Length" unit="m" min={0} value={length} edit={(to: number) => stretched(to / length, 1)} />
        <NumberField label="Width" unit="m" min={0} value={width} edit={(to: number) => stretched(1, to / width)} />
        <NumberField
          label="Rear overhang"
          unit="m"
          value={-rear}
          edit={(to: number) => edit(moved(shape, [-to - rear, 0]))}
        />
      </div>
      <Corners shape={shape} edit={edit} />
    </>
  );
}
