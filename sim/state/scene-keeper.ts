import type { ClientEvent } from "../../src/client/client.ts";
import type { Mirror } from "../../src/client/mirror.ts";
import type { Change } from "../../src/client/protocol.ts";
import { hasVelocity } from "../../src/model/moving.ts";
import type { Obstacle, Scenario } from "../../src/model/scenario.ts";
import { EMPTY_SCENE, hasRealRobot, type Scene } from "../model/scene.ts";
import { isStanding, waitingForOf, waitsAfter } from "../model/waiting.ts";

function obstaclesSetBy({ message }: Change): readonly Obstacle[] {
  if (message.type === "obstacle.set") return [message.obstacle];
  if (message.type === "scenario.set") return message.scenario.obstacles;
  return message.type === "obstacles.set" ? message.obstacles : [];
}

/** Makes scenes of the mirror, with what only the order and the times of the server's messages tell. */
export class SceneKeeper {
  /** From the last one whose plans have all come. */
  #worlds: { readonly revision: number; readonly scenario: Scenario }[] = [];
  #provenIn = EMPTY_SCENE.provenIn;
  #waitingSince = EMPTY_SCENE.waitingSince;
  /** For each obstacle that moves, its age, and when that was heard. */
  #reports = new Map<string, { readonly age: number; readonly at: number }>();

  /** `mirror` reflects the event already. */
  take(event: ClientEvent, { revision, scenario, robots }: Mirror, now: number): void {
    if (event.type === "snapshot") {
      this.#worlds = [];
      this.#provenIn = new Map(event.planning ? [] : [...robots.keys()].map((id) => [id, scenario]));
    }
    if (this.#worlds.at(-1)?.scenario !== scenario) this.#worlds.push({ revision, scenario });
    if (event.type === "plan" || event.type === "planned") this.#vouch(event, robots);
    if (event.type === "snapshot" || event.type === "heartbeat")
      this.#reports = new Map(event.ages?.map(([id, age]) => [id, { age, at: now }]));
    if (event.type === "change")
      for (const { id } of obstaclesSetBy(event).filter(hasVelocity)) this.#reports.set(id, { age: 0, at: now });
  }

  sceneOf(mirror: Mirror, time: number): Scene {
    const isTimePassing = mirror.simulation.running || hasRealRobot(mirror);
    const ages = new Map([...this.#reports].map(([id, { age, at }]) => [id, age + (isTimePassing ? time - at : 0)]));
    const waiting = [...mirror.robots.values()].filter((robot) => isStanding(robot) && waitingForOf(robot).length > 0);
    const ids = waiting.map(({ robotId }) => robotId);
    this.#waitingSince = waitsAfter(isTimePassing ? this.#waitingSince : new Map(), ids, time);
    return { ...mirror, time, provenIn: this.#provenIn, ages, waitingSince: this.#waitingSince };
  }

  /** A plan may come after edits that it does not answer. */
  #vouch({ revision, robotId }: { revision: number; robotId?: string }, robots: Mirror["robots"]): void {
    const index = this.#worlds.findLastIndex((world) => world.revision <= revision);
    if (index < 0) return;
    const { scenario } = this.#worlds[index];
    if (robotId !== undefined) this.#provenIn = new Map(this.#provenIn).set(robotId, scenario);
    else {
      this.#worlds = this.#worlds.slice(index);
      const later = new Set(this.#worlds.map((world) => world.scenario));
      const newest = (own = scenario) => (later.has(own) ? own : scenario);
      this.#provenIn = new Map([...robots.keys()].map((id) => [id, newest(this.#provenIn.get(id))]));
    }
  }
}
