// A MAVLink mission, in the plain text that QGroundControl and Mission Planner load.
import type { Geographic } from "../../model/geo.ts";
import type { Plan } from "../../model/plan.ts";
import { isHolonomic } from "../../model/robot.ts";
import type { Scenario } from "../../model/scenario.ts";
import { unproject } from "../places.ts";
import { CHANGE_SPEED, USUAL_SPEED, WAYPOINT } from "../readers/mission.ts";
import { refuse } from "../refusal.ts";
import { asNumber, asPositive, expected, type Fields } from "../syntax/data.ts";
import { legsOf } from "./mission-legs.ts";

/** Its seven parameters end with latitude, longitude and altitude. */
interface WrittenItem {
  readonly frame: number;
  readonly command: number;
  readonly params: readonly number[];
}

const SET_RELAY = 181;
const SPRAYER = 216;
const GROUND_SPEED = 1;
const FRAME = { global: 0, none: 2, aboveHome: 3 };
/** MAVLink's way to leave a waypoint's yaw to the vehicle. PX4 takes 0 as north. Home is no waypoint, and keeps 0. */
const ANY_YAW = Number.NaN;

/** A finer line than this many metres only makes a file that no autopilot can hold. */
const FINEST_TOLERANCE = 1e-4;

const order = (command: number, ...params: number[]): WrittenItem => ({
  frame: FRAME.none,
  command,
  params: Array.from({ length: 7 }, (_, i) => params[i] ?? 0),
});

/** The items that switch the tool on or off. */
function switchFor(tool: unknown): (isOn: boolean) => WrittenItem[] {
  if (tool === "none") return () => [];
  if (tool === "sprayer") return (isOn) => [order(SPRAYER, Number(isOn))];
  const relay =
    /^relay(\d{1,2})$/.exec(String(tool)) ?? expected("sprayer, none, or a relay as in relay0", tool, "tool");
  return (isOn) => [order(SET_RELAY, Number(relay[1]), Number(isOn))];
}

export function missionOf(plan: Plan, scenario: Scenario, fields: Fields): { home: Geographic; items: WrittenItem[] } {
  const tolerance = Math.max(FINEST_TOLERANCE, asPositive(fields.tolerance, "tolerance"));
  const [altitude, switched] = [asNumber(fields.altitude, "altitude"), switchFor(fields.tool)];
  const speeds = fields.speeds === "auto" ? (plan.covered === undefined ? "limits" : "planned") : fields.speeds;
  if (speeds !== "limits" && speeds !== "planned") expected("auto, limits or planned", speeds, "speeds");
  const { origin } = scenario;
  if (!origin) refuse("A mission is in latitude and longitude. Give the scenario an origin: {lat, lon}.");
  if (plan.spans.some((span) => span.reverse)) refuse("A mission cannot drive backwards. Plan with canReverse: false.");
  if (isHolonomic(scenario.robot) && scenario.robot.footprint)
    refuse("A mission cannot say how a holonomic footprint faces on the way. Give the robot a radius instead.");
  const legs = legsOf(plan, scenario, tolerance, speeds === "planned");
  const items = legs.flatMap(({ at, hold, speed, working = false }, index) => {
    const [before, { lat, lon }] = [legs[index - 1], unproject(origin, at)];
    return [
      ...(working === (before?.working ?? false) ? [] : switched(working)),
      ...(speed === before?.speed ? [] : [order(CHANGE_SPEED, GROUND_SPEED, speed ?? USUAL_SPEED, -1)]),
      { frame: FRAME.aboveHome, command: WAYPOINT, params: [hold, 0, 0, ANY_YAW, lat, lon, altitude] },
    ];
  });
  return { home: origin, items: [...items, ...(legs.at(-1)?.working ? switched(false) : [])] };
}

export function write(plan: Plan, scenario: Scenario, fields: Fields): string {
  const { home, items } = missionOf(plan, scenario, fields);
  const first = { frame: FRAME.global, command: WAYPOINT, params: [0, 0, 0, 0, home.lat, home.lon, 0] };
  const lines = [first, ...items].map(({ frame, command, params }, index) => {
    const cells = params.map((value, i) => (command === WAYPOINT && (i === 4 || i === 5) ? value.toFixed(14) : value));
    return [index, index === 0 ? 1 : 0, frame, command, ...cells, 1].join("\t");
  });
  return `${["QGC WPL 110", ...lines].join("\n")}\n`;
}
