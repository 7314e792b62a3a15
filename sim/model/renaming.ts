// No message renames anything, so a new name is a copy under that name, and the removal of the original.
import { missionOf } from "../../src/model/apply.ts";
import { DEFAULT_ROBOT, type Message } from "../../src/model/message.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { neededByEvent } from "../../src/model/stations.ts";
import { quote } from "../../src/model/suggest.ts";
import { type Item, laneOf, placeOf, removal, waypointOf } from "./items.ts";
import { missionsOf } from "./scene.ts";

/** No message edits events, so what they name must keep its name. */
function eventFault({ events }: Scenario, id: string, names: (event: Message) => boolean): string | undefined {
  const namer = events.find(names);
  return namer && `${quote(id)} is in use by the event at ${namer.time} s. Change that in the file first.`;
}

function isAbout(event: Message, { kind, id, robotId }: Item): boolean {
  if (!event.type.startsWith(`${kind}.`) || (kind === "waypoint" && (event.robotId ?? DEFAULT_ROBOT) !== robotId))
    return false;
  return ("id" in event ? event : (event as unknown as Record<string, { id: string }>)[kind]).id === id;
}

function copyOf(scenario: Scenario, item: Item, id: string): Message[] {
  const { kind, robotId } = item;
  const renamed = <T extends { id: string }>(list: readonly T[]) =>
    list.filter((one) => one.id === item.id).map((one) => ({ ...one, id }));
  if (kind === "obstacle") return renamed(scenario.obstacles).map((obstacle) => ({ type: "obstacle.set", obstacle }));
  if (kind === "zone") return renamed(scenario.zones).map((zone) => ({ type: "zone.set", zone }));
  const [lane, place] = [laneOf(scenario, item), waypointOf(scenario, item)];
  if (!place) return lane ? [{ type: "lane.set", lane: { ...lane, id } }] : [];
  if (kind === "waypoint") {
    const index = missionOf(scenario, robotId)?.waypoints.indexOf(place);
    return [{ type: "waypoint.set", waypoint: { ...place, id }, index, robotId }];
  }
  const repointed = [...missionsOf(scenario)].flatMap(([robotId, { waypoints }]) =>
    waypoints
      .filter(({ station }) => station === item.id)
      .map((waypoint): Message => ({ type: "waypoint.set", waypoint: { ...waypoint, station: id }, robotId })),
  );
  return [{ type: "station.set", station: { ...place, id } }, ...repointed];
}

/** The messages that rename an item wherever it is named, or the reason why not. */
export function renaming(scenario: Scenario, item: Item, id: string): Message[] | string {
  if (id === "") return "Type a name.";
  if (placeOf(scenario, { ...item, id })) return `Another ${item.kind} is called ${quote(id)} already.`;
  const needed = item.kind === "station" ? neededByEvent(scenario, item.id) : undefined;
  return (
    needed ??
    eventFault(scenario, item.id, (event) => isAbout(event, item)) ?? [...copyOf(scenario, item, id), removal(item)]
  );
}

export function robotRenaming(scenario: Scenario, old: string, robotId: string): Message[] | string {
  const { robot, waypoints, closed, cover } = missionOf(scenario, old) ?? scenario;
  if (robotId === "") return "Type a name.";
  if (missionOf(scenario, robotId)) return `Another robot is called ${quote(robotId)} already.`;
  return (
    eventFault(scenario, old, (event) => event.robotId === old) ?? [
      { type: "robot.set", robot, robotId },
      { type: "waypoints.set", waypoints, robotId },
      { type: "settings.set", settings: { closed, cover }, robotId },
      { type: "robot.remove", robotId: old },
    ]
  );
}
