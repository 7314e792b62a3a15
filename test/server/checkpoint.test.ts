import { expect, test } from "vitest";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/server/checkpoint.ts";
import { memberOf } from "../../src/traffic/roster.ts";
import { pose, started } from "../support/live.ts";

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
