import { type Changes, DEFAULT_ROBOT, type Message } from "../../../src/model/message.ts";
import { isHolonomic, type RobotSettings, resolveRobot } from "../../../src/model/robot.ts";
import { LANE_USES, type LaneUse } from "../../../src/model/scenario.ts";
import { freshId } from "../../model/items.ts";
import { robotRenaming } from "../../model/renaming.ts";
import { capitalised } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { Select, Switch } from "../controls/choices.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { NameField } from "../controls/text-field.tsx";
import { Warnings } from "../controls/warnings.tsx";
import { useDashboard } from "../page.ts";
import { BodyChoice, FootprintFields } from "./body-fields.tsx";
import { DriveSwitch } from "./holonomic-fields.tsx";

type NumberKey = Exclude<
  keyof RobotSettings,
  "drive" | "footprint" | "canReverse" | "useLanes" | "priority" | "makesWay"
>;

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

function RobotName() {
  const { viewModel, editor, view } = useDashboard();
  const robotId = viewModel.robotId.value;
  async function rename(id: string): Promise<string | undefined> {
    if (viewModel.scene.value.robots.get(robotId)?.pose) return "It is driving, and sends its poses under this name.";
    const messages = robotRenaming(editor.scenario.value, robotId, id);
    const reason = typeof messages === "string" ? messages : await editor.attempt(...messages);
    if (!reason) view.robotId.value = id;
    return reason;
  }
  return <NameField value={robotId} rename={rename} />;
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
  const steers = !isHolonomic(settings);
  const robotId = viewModel.robotId.value;
  const change = (robot: Changes<RobotSettings>): Message => ({ type: "robot.set", robotId, robot });
  const fields = (...keys: NumberKey[]) =>
    keys.map((key) => {
      if (!steers && (key === "maxReverseSpeed" || key === "maxCurvatureRate")) return null;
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
      {robotId !== DEFAULT_ROBOT && <RobotName />}
      <div class="fields">
        <BodyChoice change={change} />
        {footprint ? <span /> : fields("radius")}
        {fields("margin", "preferredMargin")}
      </div>
      {footprint && <FootprintFields footprint={footprint} change={change} />}
      <h3>Steering</h3>
      <div class="fields">
        {steers && fields("minTurnRadius", "trackWidth")}
        {steers && (
          <Switch
            label="Can reverse"
            on={viewModel.robot.value.canReverse}
            onChange={(canReverse) => editor.edit(change({ canReverse }))}
          />
        )}
        <DriveSwitch />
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
      <details>
        <summary>Smooth limits</summary>
        <div class="fields">{fields("maxJerk", "maxAngularAcceleration", "maxCurvatureRate")}</div>
      </details>
      <details>
        <summary>While driving</summary>
        <div class="fields">
          {fields("reachDistance", "arriveDistance", "arriveAngle", "replanDistance", "latency", "patience")}
        </div>
      </details>
      <details>
        <summary>In traffic</summary>
        <div class="fields">
          <NumberField
            label="Priority"
            unit=""
            step={1}
            fallback={0}
            value={settings.priority}
            edit={(priority) => change({ priority: priority ?? null })}
          />
          <Switch
            label="Makes way"
            hint="It may be moved aside while it has no waypoints left"
            on={viewModel.robot.value.makesWay}
            onChange={(makesWay) => editor.edit(change({ makesWay }))}
          />
        </div>
      </details>
      <Fleet />
    </div>
  );
}
