// The same mission as QGroundControl's .plan, for an ArduPilot rover.
import type { Plan } from "../../model/plan.ts";
import { resolveRobot } from "../../model/robot.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Fields } from "../syntax/data.ts";
import { missionOf } from "./qgc.ts";

const ARDUPILOT = 3;
const GROUND_ROVER = 10;

export function write(plan: Plan, scenario: Scenario, fields: Fields): object {
  const { home, items } = missionOf(plan, scenario, fields);
  const { maxSpeed } = resolveRobot(scenario.robot);
  return {
    fileType: "Plan",
    version: 1,
    groundStation: "Fairway",
    mission: {
      version: 2,
      firmwareType: ARDUPILOT,
      vehicleType: GROUND_ROVER,
      cruiseSpeed: maxSpeed,
      hoverSpeed: maxSpeed,
      plannedHomePosition: [home.lat, home.lon, 0],
      items: items.map(({ frame, command, params }, index) => ({
        type: "SimpleItem",
        doJumpId: index + 1,
        autoContinue: true,
        frame,
        command,
        params: params.map((value) => (Number.isNaN(value) ? null : value)),
      })),
    },
    geoFence: { version: 2, polygons: [], circles: [] },
    rallyPoints: { version: 2, points: [] },
  };
}
