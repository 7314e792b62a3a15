import { expect, test } from "vitest";
import { Freshness } from "../../src/bridges/vda5050/freshness.ts";

const edit = (revision, type, robotId = undefined) => ({ type: "change", revision, message: { type, robotId } });
const reply = (revision, type, robotId) => ({ type, revision, robotId });

test("a vehicle waits for its own answer to the edits that concern it, and for no other robot's", () => {
  const freshness = new Freshness("a");
  const story = [
    [{ type: "snapshot", revision: 4 }, false],
    [{ type: "planned", revision: 4 }, true],
    [edit(5, "waypoints.set", "slow"), true],
    [edit(6, "waypoints.set", "a"), false],
    [reply(6, "plan", "a"), true],
    [edit(7, "obstacle.set"), false],
    [reply(7, "plan", "slow"), false],
    [reply(6, "plan", "a"), false],
    [edit(8, "pose", "a"), false],
    [reply(7, "plan", "a"), false],
    [reply(8, "progress", "a"), true],
    [edit(9, "pose", "slow"), true],
    [{ type: "snapshot", revision: 1 }, false],
  ];
  for (const [event, holds] of story) {
    freshness.hear(event);
    expect(freshness.holds({ awaited: 99 }), JSON.stringify(event)).toBe(holds);
  }
});
