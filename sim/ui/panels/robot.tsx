import { type Changes, DEFAULT_ROBOT, type Message } from "../../../src/model/message.ts";
import { bodyWidth, outerRadius, type RobotSettings, resolveRobot } from "../../../src/model/robot.ts";
import { LANE_USES, type LaneUse } from "../../../src/model/scenario.ts";
import { freshId } from "../../model/items.ts";
import { rectangle, tidy } from "../../model/shapes.ts";
import { capitalised } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Select, Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { Warnings } from "../controls/warnings.tsx";
import { useDashboard } from "../page.ts";
import { Corners } from "./shape-fields.tsx";

type NumberKey = Exclude<keyof RobotSettings, "footprint" | "canReverse" | "useLanes" | "priority" | "makesWay">;

const FIELDS: Record<NumberKey, readonly [label: string, unit: string, step: number]> = {
  radius: ["Radius", "m", 0.05],
  margin: ["Margin", "m", 0.01],
  preferredMargin: ["Preferred margin", "m", 0.01],
  minTurnRadius: ["Turning radius", "m", 0.1],
  trackWidth: ["Track width", "m", 0.05],
  maxSpeed: ["Speed", "m/s", 0.1],
  maxReverseSpeed: ["Speed in reverse", "m/s", 0.1],
  maxAngularSpeed: ["Turning speed", "rad/s", 0.1],
  maxJerk: ["Jerk", "m/s³", 0.5],
  maxAngularAcceleration: ["Angular acceleration", "rad/s²", 0.1],
  maxCurvatureRate: ["Steering rate", "1/m/s", 0.1],
  maxAcceleration: ["Acceleration", "m/s²", 0.1],
  maxDeceleration: ["Braking", "m/s²", 0.1],
  maxLateralAcceleration: ["Lateral acceleration", "m/s²", 0.1],
  reachDistance: ["Reach within", "m", 0.05],
  arriveDistance: ["Arrive within", "m", 0.05],
  arriveAngle: ["Arrive facing within", "rad", 0.01],
  replanDistance: ["Replan beyond", "m", 0.05],
  latency: ["Latency", "s", 0.05],
  patience: ["Patience", "s", 1],
};

const AS_THE_SITE = "as the site says";

const BODIES = ["Disc", "Footprint"] as const;

/** The other kind of body, of about the same width. */
function otherBody(settings: RobotSettings): Changes<RobotSettings> {
  const robot = resolveRobot(settings);
  if (robot.footprint) return { footprint: null, radius: tidy(bodyWidth(robot) / 2) };
  const half = outerRadius(robot) || 0.25;
  return { radius: null, footprint: rectangle([-half, -half], [tidy(1.5 * half), half]) };
}

function Fleet() {
  const { viewModel, editor, view } = useDashboard();
  const robotId = viewModel.robotId.value;
  async function add(): Promise<void> {
    const id = freshId("robot", viewModel.scenario.value.robots);
    if (!(await editor.edit({ type: "robot.set", robotId: id, robot: viewModel.mission.value.robot }))) return;
    view.deselect();
    view.robotId.value = id;
  }
  return (
    <div class="row wrap">
      <Button label="Add a robot" icon="plus" worded look="outlined" onClick={add} />
      {robotId !== DEFAULT_ROBOT && (
        <Button
          label="Remove this one"
          icon="delete"
          worded
          look="outlined"
          onClick={() => editor.edit({ type: "robot.remove", robotId })}
        />
      )}
    </div>
  );
}

export function RobotPanel() {
  const { viewModel, editor } = useDashboard();
  const settings = viewModel.mission.value.robot;
  const { footprint } = settings;
  const robotId = viewModel.robotId.value;
  const change = (robot: Changes<RobotSettings>): Message => ({ type: "robot.set", robotId, robot });
  const fields = (...keys: NumberKey[]) =>
    keys.map((key) => {
      const [label, unit, step] = FIELDS[key];
      const fallback = resolveRobot({ ...settings, [key]: undefined })[key] ?? "none";
      return (
        <NumberField
          key={key}
          {...{ label, unit, step, fallback }}
          min={0}
          value={settings[key]}
          edit={(value) => change({ [key]: value ?? null })}
        />
      );
    });
  return (
    <div key={robotId} class="form">
      <Warnings warnings={viewModel.robotWarnings.value} />
      <div class="fields">
        <Select
          label="Body"
          value={BODIES[footprint ? 1 : 0]}
          options={BODIES}
          onChange={() => editor.edit(change(otherBody(settings)))}
        />
        {footprint ? <span /> : fields("radius")}
        {fields("margin", "preferredMargin")}
      </div>
      {footprint && <Corners shape={{ polygon: footprint }} edit={({ polygon }) => change({ footprint: polygon })} />}
      <h3>Steering</h3>
      <div class="fields">
        {fields("minTurnRadius", "trackWidth")}
        <Switch
          label="Can reverse"
          on={viewModel.robot.value.canReverse}
          onChange={(canReverse) => editor.edit(change({ canReverse }))}
        />
        {Boolean(viewModel.scenario.value.lanes?.length) && (
          <Select<LaneUse | typeof AS_THE_SITE>
            label="Use lanes"
            value={settings.useLanes ?? AS_THE_SITE}
            options={[AS_THE_SITE, ...LANE_USES]}
            text={capitalised}
            onChange={(use) => editor.edit(change({ useLanes: use === AS_THE_SITE ? null : use }))}
          />
        )}
      </div>
      <h3>Limits</h3>
      <div class="fields">
        {fields(
          "maxSpeed",
          "maxReverseSpeed",
          "maxAngularSpeed",
          "maxAcceleration",
          "maxDeceleration",
          "maxLateralAcceleration",
        )}
      </div>
      <h3>While driving</h3>
      <div class="fields">
        {fields("reachDistance", "arriveDistance", "arriveAngle", "replanDistance", "latency", "patience")}
      </div>
      <Fleet />
    </div>
  );
}
