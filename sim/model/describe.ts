import { DEFAULT_ROBOT, type Message } from "../../src/model/message.ts";
import { hasVelocity } from "../../src/model/moving.ts";
import { isSimulatedSensor } from "../../src/simulator/sensor.ts";
import { capitalised, counted } from "./words.ts";

/** Says which robot a line is about, unless it is the default one. */
export const about = (robotId: string | undefined, text: string): string =>
  robotId && robotId !== DEFAULT_ROBOT ? `${robotId}: ${text}` : text;

function effectOf(message: Message): string {
  switch (message.type) {
    case "scenario.set":
      return `Opened ${message.scenario.name ?? "a scenario"}`;
    case "settings.set":
      return `Changed ${Object.keys(message.settings).join(", ")}`;
    case "robot.set":
      return `Changed the robot's ${Object.keys(message.robot).join(", ") || "settings"}`;
    case "map.set":
      return message.map ? "Map replaced" : "Map removed";
    case "waypoints.set":
      return `${counted(message.waypoints.length, "waypoint")} set`;
    case "obstacles.set":
      return `${counted(message.obstacles.length, "obstacle")} set in group ${message.group}`;
    case "waypoint.set":
      return `Waypoint ${message.waypoint.id} set`;
    case "obstacle.set":
      return `Obstacle ${message.obstacle.id} set`;
    case "zone.set":
      return `Zone ${message.zone.id} set`;
    case "lane.set":
      return `Lane ${message.lane.id} set`;
    case "station.set":
      return `Station ${message.station.id} set`;
    case "robot.remove":
      return "Robot removed";
    case "scan":
      return "Scan";
    case "pose":
      return "Pose";
    default:
      return `${capitalised(message.type.split(".")[0])} ${message.id} removed`;
  }
}

export const describeMessage = (message: Message): string => about(message.robotId, effectOf(message));

/** Robots and trackers send these many times a second, so they are neither listed nor marked. */
export function isSensorFrame(message: Message, simulated?: boolean): boolean {
  if (message.type !== "obstacles.set") return message.type === "pose" || message.type === "scan";
  return (simulated === true && isSimulatedSensor(message.group)) || message.obstacles.some(hasVelocity);
}
