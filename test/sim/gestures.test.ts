import { afterEach, expect, test, vi } from "vitest";
import { toWorld } from "../../sim/model/camera.ts";
import { turnSelected } from "../../sim/state/commands.ts";
import { pointAt } from "../../src/geometry/bezier.ts";
import { openDashboard, settle } from "../support/dashboard.ts";
import { YARD } from "../support/yard.ts";

afterEach(() => vi.useRealTimers());

const near = (point) => point.map((value) => expect.closeTo(value, 6));

test("a drag sends each move, and is one step to undo", async () => {
  const { server, hand, editor } = await openDashboard();
  const before = server.scenario;
  await hand.drag([9, 1], [9.5, 1.5], [10, 2], [10.5, 2.25]);
  expect(server.received.filter(({ type }) => type === "waypoint.set")).toHaveLength(3);
  expect(server.scenario.waypoints[2]).toEqual({ id: "goal", x: 10.5, y: 2.25 });
  await editor.undo();
  expect(server.scenario).toEqual(before);
});

test("a press that moves under six pixels selects and changes nothing", async () => {
  const { server, hand, view } = await openDashboard();
  await hand.drag([10, 6], [10 + 5 / view.camera.value.scale, 6]);
  expect(view.selected.value).toEqual({ kind: "obstacle", id: "crate" });
  expect(server.revision).toBe(0);
});

test("Escape puts back what was being dragged, and leaves nothing to undo", async () => {
  const { server, hand, gestures, editor } = await openDashboard();
  const before = server.scenario;
  await hand.hold([10, 6], [10, 4]);
  expect(server.scenario.obstacles[0]).toMatchObject({
    group: "stock",
    polygon: [
      [9, 3],
      [11, 3],
      [11, 5],
      [9, 5],
    ],
  });
  gestures.escape();
  await settle();
  expect(server.scenario).toEqual(before);
  expect(editor.undoSteps.value).toEqual([]);
});

test("a drag does not bring back what another client deleted under it", async () => {
  const { server, hand, gestures } = await openDashboard();
  await hand.hold([10, 6], [10, 4]);
  server.accept({ type: "obstacle.remove", id: "crate" });
  gestures.move(hand.at([10, 3]));
  await settle();
  expect(server.scenario.obstacles.map(({ id }) => id)).toEqual(["post"]);
});

test("dragging the path inserts a waypoint in that leg, and a double click appends one", async () => {
  const { server, hand, gestures, viewModel } = await openDashboard();
  const [x, y] = pointAt(viewModel.plan.value.spans[0], 0.5);
  await hand.drag([x, y], [x - 1, y]);
  gestures.doubleClick(hand.at([11, 3]));
  await settle();
  expect(server.scenario.waypoints.map(({ id }) => id)).toEqual(["start", "A", "bend", "goal", "B"]);
  expect(server.scenario.waypoints[1].x).toBeCloseTo(x - 1, 1);
});

test("the waypoint tool aims a heading, and a key turns it", async () => {
  const { server, hand, gestures, dashboard } = await openDashboard();
  gestures.useTool("waypoint");
  await hand.drag([11, 2], [11, 3]);
  expect(server.scenario.waypoints[3]).toMatchObject({ x: 11, y: 2, heading: Math.PI / 2 });
  turnSelected(dashboard, -Math.PI / 4);
  await settle();
  expect(server.scenario.waypoints[3].heading).toBeCloseTo(Math.PI / 4);
});

test.each([
  [
    "rectangle",
    {
      polygon: [
        [10, 2],
        [11, 2],
        [11, 3],
        [10, 3],
      ],
    },
  ],
  ["circle", { circle: { center: [10, 2], radius: 1.41 } }],
  [
    "wall",
    {
      polyline: [
        [10, 2],
        [11, 3],
      ],
    },
  ],
])("a drag draws a %s", async (tool, shape) => {
  const { server, hand, gestures, view } = await openDashboard();
  gestures.useTool(tool);
  await hand.drag([10, 2], [11, 3]);
  expect(server.scenario.obstacles[2]).toEqual({ id: `${tool}-1`, ...shape });
  expect(view.tool.value).toBe("select");
});

test("a polygon needs three corners, and the double click that ends it adds no waypoint", async () => {
  const { server, hand, gestures } = await openDashboard();
  gestures.useTool("polygon");
  await hand.click([10, 2]);
  await hand.click([11, 2]);
  gestures.sketcher.finish();
  await hand.click([11, 3]);
  expect(server.revision).toBe(0);
  await hand.click([11, 3]);
  gestures.doubleClick(hand.at([11.5, 3.5]));
  await settle();
  expect(server.scenario.obstacles[2].polygon).toEqual([
    [10, 2],
    [11, 2],
    [11, 3],
  ]);
  expect(server.scenario.waypoints).toHaveLength(3);
});

test("handles move a corner, also out of the boundary, and split an edge", async () => {
  const { server, hand } = await openDashboard();
  await hand.click([10, 6]);
  await hand.drag([11, 7], [13, 9]);
  await hand.drag([10, 5], [10, 4]);
  expect(server.scenario.obstacles[0].polygon).toEqual([
    [9, 5],
    [10, 4],
    [11, 5],
    [13, 9],
    [9, 7],
  ]);
});

test("a drag on a zone pans until the zone is selected, and then keeps its limit", async () => {
  const { server, hand, view } = await openDashboard();
  const [x] = view.camera.value.centre;
  await hand.drag([5, 0.7], [6, 0.7]);
  expect([view.camera.value.centre[0], server.revision]).toEqual([expect.closeTo(x - 1), 0]);
  await hand.click([4, 0.8]);
  await hand.drag([4, 0.8], [5, 0.8]);
  expect(server.scenario.zones[0]).toEqual({
    id: "slow",
    maxSpeed: 0.3,
    polygon: [
      [4, 0.5],
      [8, 0.5],
      [8, 2],
      [4, 2],
    ],
  });
});

test("of two stacked waypoints, the selected one moves", async () => {
  const waypoints = [YARD.waypoints[0], YARD.waypoints[1], { id: "back", x: 1, y: 1 }];
  const { server, hand, view } = await openDashboard({ ...YARD, waypoints });
  view.select({ kind: "waypoint", id: "start", robotId: "default" });
  await hand.drag([1, 1], [2, 1]);
  expect(server.scenario.waypoints.map(({ x }) => x)).toEqual([2, 5, 1]);
});

test("a second finger cancels the drag, and the pinch keeps both places under the fingers", async () => {
  const { server, hand, gestures, view } = await openDashboard();
  const before = server.scenario;
  const [first, second, spread] = [hand.at([10, 4]), hand.at([8, 4], { id: 2 }), hand.at([6, 4], { id: 2 })];
  await hand.hold([10, 6], [10, 4]);
  gestures.press(second);
  gestures.move(spread);
  await settle();
  expect(toWorld(view.camera.value, first.pixel)).toEqual(near([10, 4]));
  expect(toWorld(view.camera.value, spread.pixel)).toEqual(near([8, 4]));
  expect(server.scenario).toEqual(before);
});

test("a finger reaches further than a mouse, and a long press opens the item's menu", async () => {
  vi.useFakeTimers();
  const { server, hand, gestures, view } = await openDashboard();
  const beside = [9 + 20 / view.camera.value.scale, 1];
  await hand.click(beside);
  expect(view.selected.value).toBeUndefined();
  gestures.press(hand.at(beside, { touch: true }));
  vi.advanceTimersByTime(500);
  view.menu.value.entries.find(({ label }) => label === "Delete goal").run();
  await settle();
  expect(server.scenario.waypoints).toHaveLength(2);
});

test("far from the origin, zooming holds the place under the pointer and a drag lands where it is dropped", async () => {
  const [x, y] = [5e5, 5.4e6];
  const { server, hand, gestures, view } = await openDashboard({
    waypoints: [
      [x, y],
      [x + 10, y + 5],
    ],
  });
  const pointer = hand.at([x, y]);
  gestures.zoom(pointer.pixel, 3);
  expect(toWorld(view.camera.value, pointer.pixel)).toEqual(near([x, y]));
  await hand.drag([x, y], [x + 0.25, y - 0.5]);
  expect(server.scenario.waypoints[0]).toMatchObject({ x: x + 0.25, y: y - 0.5 });
});

test("a selected span stays selected while an obstacle is dragged into its triangle", async () => {
  const { server, hand, viewModel } = await openDashboard();
  await hand.click([5, 6]);
  const { triangle } = viewModel.spanGroup.value.workings;
  await hand.drag([1, 6], [5, 3.6]);
  server.plan();
  expect(viewModel.spanGroup.value.workings.triangle).toEqual(triangle);
  expect(viewModel.spanGroup.value.workings.weight).toBeGreaterThan(1);
});

test("a span is zoomed in on only if it is too small to make out", async () => {
  const { hand, gestures, dashboard, viewModel, view } = await openDashboard();
  await hand.click([5, 6]);
  const camera = view.camera.value;
  dashboard.revealPiece(viewModel.spanGroup.value);
  expect(view.camera.value).toBe(camera);
  gestures.zoom([0, 0], 0.01);
  dashboard.revealPiece(viewModel.spanGroup.value);
  expect(view.camera.value).toMatchObject({ centre: viewModel.spanGroup.value.centre, scale: 600 / 32 });
});
