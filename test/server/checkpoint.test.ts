import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { robotOf } from "../../src/replan/state.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/server/checkpoint.ts";
import { Journal } from "../../src/server/journal.ts";
import { memberOf } from "../../src/traffic/roster.ts";
import { pose, scenarioOf, started } from "../support/live.ts";
import { scratchFolder } from "../support/server.ts";

test("a checkpoint keeps traffic's claims and what is one object, and no plan", () => {
  const robot = { radius: 0.3, margin: 0.1 };
  const other = {
    id: "other",
    robot,
    waypoints: [
      [5, -5],
      [5, 5],
    ],
  };
  const planner = started({
    traffic: true,
    robot,
    waypoints: [
      [0, 0],
      [10, 0],
    ],
    robots: [other],
  });
  planner.send(pose(0, 0));
  const { state } = decodeCheckpoint(encodeCheckpoint({ state: planner.state }), 0);
  expect(memberOf(state.traffic.members, "other").claim.grants).not.toEqual([]);
  expect(state.traffic).toEqual(planner.state.traffic);
  expect(state.robots[0].mission.waypoints).toBe(state.scenario.waypoints);
  expect(state.robots).toMatchObject([{ adopted: undefined, need: "plan" }, { adopted: undefined }]);
});

test("in traffic, poses alone close a part, so that a resume stays short", async () => {
  const filesAfter = async (traffic) => {
    const [folder, journal] = [scratchFolder(), new Journal(scenarioOf({ traffic }))];
    await journal.record(join(folder, "site.jsonl"), () => {}, { partBytes: 1000 });
    for (let x = 0; x < 30; x++) journal.store.dispatch(journal.accept(pose(x, 0), false).event);
    await journal.close();
    return readdirSync(folder);
  };
  expect(await filesAfter(true)).toEqual(["site.jsonl", "site.part-000001.jsonl"]);
  expect(await filesAfter(false)).toEqual(["site.jsonl"]);
});

// A checkpoint is the state's own shape, so a change to that shape must still read this file.
test("a part that version 1.1 recorded resumes with its progress, what was sensed, and the robots' claims", async () => {
  const file = join(scratchFolder(), "site.jsonl");
  copyFileSync("test/fixtures/version-1.1/recording.jsonl", file);
  const journal = new Journal(scenarioOf({}));
  await journal.record(file, () => {});
  await journal.close();
  const { state } = journal.store;
  expect(state.revision).toBe(34);
  expect(robotOf(state, "a")).toMatchObject({ pose: { x: 1.5 }, itinerary: { next: 1 } });
  expect(state.transients.expiries.get("spill")).toBe(60);
  expect(state.transients.memory.cellCount).toBeGreaterThan(0);
  expect(memberOf(state.traffic.members, "a").claim.box[2]).toBeGreaterThan(5);
});
