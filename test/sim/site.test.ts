import { expect, onTestFinished, test, vi } from "vitest";
import { scenarioText } from "../../sim/files/save.ts";
import { extentOf } from "../../sim/model/extent.ts";
import { stationItem } from "../../sim/model/items.ts";
import { renaming } from "../../sim/model/renaming.ts";
import { EMPTY_SCENE, isUnused } from "../../sim/model/scene.ts";
import { rulesText } from "../../sim/model/zones.ts";
import { remove, turnSelected } from "../../sim/state/commands.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { LaneGraph } from "../../src/search/lanes/lane-graph.ts";
import { openDashboard, settle } from "../support/dashboard.ts";
import { DOCKYARD } from "../support/yard.ts";

const labelsAt = ({ gestures, hand, view }, at) => {
  gestures.openMenu(hand.at(at));
  return Object.fromEntries(view.menu.value.entries.map(({ label, run }) => [label, run]));
};

test("a station is placed with a heading, visited twice, and takes its waypoints along", async () => {
  const { server, hand, gestures, editor } = await openDashboard(DOCKYARD);
  const before = server.scenario;
  gestures.useTool("station");
  await hand.drag([11, 3], [11, 4]);
  gestures.useTool("waypoint");
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await hand.click([11, 3]);
  vi.advanceTimersByTime(1000);
  await hand.click([11, 3]);
  gestures.useTool("select");
  await hand.drag([11, 3], [11, 2]);
  const there = { station: "station-1", x: 11, y: 2, heading: Math.PI / 2 };
  expect(server.scenario.waypoints.slice(2)).toMatchObject([there, there]);
  for (let step = 0; step < 4; step++) await editor.undo();
  expect(server.scenario).toEqual(before);
});

test("a waypoint that is dragged off its station or turned keeps the rest of it, and can be put back", async () => {
  const page = await openDashboard(DOCKYARD);
  const { server, hand, dashboard } = page;
  const { stations, waypoints } = server.scenario;
  await hand.drag([9, 6], [10, 5]);
  turnSelected(dashboard, Math.PI / 2);
  await settle();
  expect(server.scenario.stations).toEqual(stations);
  const inherited = ["actions", "wait"];
  expect(server.scenario.waypoints[1]).toEqual({ ...waypoints[1], x: 10, y: 5, heading: Math.PI / 2, inherited });
  await labelsAt(page, [10, 5])["Take the station's heading"]();
  await labelsAt(page, [10, 5])["Put it back on its station"]();
  expect(server.scenario.waypoints).toEqual(waypoints);
});

test("renaming a station renames it for every robot, in one step", async () => {
  const { server, editor } = await openDashboard({ ...DOCKYARD, robots: [{ id: "tug", waypoints: ["dock"] }] });
  const before = server.scenario;
  expect(renaming(before, { kind: "station", id: before.stations[0].id }, "dock")).toMatch(/already/);
  await editor.edit(...renaming(before, { kind: "station", id: before.stations[0].id }, "bay"));
  expect(server.scenario.stations).toEqual([{ ...before.stations[0], id: "bay" }]);
  expect([server.scenario.waypoints[1].station, server.scenario.robots[0].waypoints[0].station]).toEqual([
    "bay",
    "bay",
  ]);
  await editor.undo();
  expect(server.scenario).toEqual(before);
});

test.each([
  ["waypoint", {}],
  ["event", { waypoints: [], events: [{ time: 1, type: "waypoints.set", waypoints: ["dock"] }] }],
])("a station that is named by any %s is not removed", async (user, keys) => {
  const { server, dashboard, journal, editor } = await openDashboard({ ...DOCKYARD, ...keys });
  remove(dashboard, stationItem("dock"));
  await settle();
  expect(journal.toast.value.text).toMatch(new RegExp(`in use by (the )?${user}`));
  expect([server.revision, editor.undoSteps.value]).toEqual([0, []]);
});

test("a new lane snaps to a lane's point, to its side and to a station", async () => {
  const { server, hand, gestures } = await openDashboard(DOCKYARD);
  gestures.useTool("lane");
  for (const at of [
    [5.05, 1.07],
    [2, 3],
    [6.25, 3.58],
    [9.06, 5.95],
  ])
    await hand.click(at);
  gestures.sketcher.finish();
  await settle();
  const { lanes } = server.scenario;
  expect([0, 1, 3].map((i) => lanes[2].points[i])).toEqual([
    [5, 1],
    [2, 3],
    [9, 6],
  ]);
  // Three old points, the station and the free corner, and the one that cuts the old lane in two.
  const graph = new LaneGraph(lanes);
  expect([graph.nodes.length, graph.tails.length / 2]).toEqual([6, 6]);
});

test("a junction moves in all its lanes, as one step; a whole lane leaves it, and snaps by its end", async () => {
  const { server, hand, editor, view } = await openDashboard(DOCKYARD);
  const before = server.scenario;
  view.select({ kind: "lane", id: "main" });
  await hand.drag([5, 1], [5, 1.5], [6, 2]);
  expect(server.scenario.lanes).toEqual([
    {
      ...before.lanes[0],
      points: [
        [1, 1],
        [6, 2],
      ],
    },
    {
      ...before.lanes[1],
      points: [
        [6, 2],
        [7, 5],
      ],
    },
  ]);
  await editor.undo();
  expect(server.scenario).toEqual(before);
  await hand.drag([2, 1], [4.05, 5.06]);
  expect(server.scenario.lanes).toEqual([
    {
      ...before.lanes[0],
      points: [
        [3, 5],
        [7, 5],
      ],
    },
    before.lanes[1],
  ]);
});

test.each([
  ["maxSpeed", { maxSpeed: 0.5 }, "≤ 0.5 m/s"],
  ["direction", { direction: Math.PI }, "one way"],
  ["cost", { cost: 3 }, "cost ×3"],
  ["keep", { keep: "right" }, "keep right"],
])("a zone is drawn with a %s alone, and keeps it when it is moved", async (kind, rule, words) => {
  const { server, hand, gestures, view } = await openDashboard(DOCKYARD);
  gestures.useTool("zone");
  view.zoneKind.value = kind;
  await hand.drag([4, 6], [1, 7]);
  await hand.drag([2, 6.5], [3, 6.5]);
  expect(server.scenario.zones).toMatchObject([rule]);
  expect([server.scenario.zones[0].polygon[0], rulesText(server.scenario.zones[0])]).toEqual([[5, 6], words]);
});

test("a site with nothing else is in use, is fitted, and is saved whole", () => {
  const { stations, lanes } = DOCKYARD;
  const scenario = parseScenario({ stations, lanes, useLanes: "only" });
  expect(isUnused({ ...EMPTY_SCENE, scenario })).toBe(false);
  expect(extentOf({ ...EMPTY_SCENE, scenario })).toEqual([1, 1, 9, 6]);
  for (const each of [scenario, parseScenario(DOCKYARD)])
    expect(parseScenario(JSON.parse(scenarioText(each)))).toEqual(each);
});
