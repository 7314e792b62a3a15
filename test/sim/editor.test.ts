import { afterEach, expect, test, vi } from "vitest";
import { moveInOrder } from "../../sim/state/commands.ts";
import { EMPTY_SCENARIO } from "../../src/model/scenario.ts";
import { openDashboard, settle } from "../support/dashboard.ts";
import { YARD } from "../support/yard.ts";

afterEach(() => vi.useRealTimers());

const post = (x, y = 6) => ({
  type: "obstacle.set",
  obstacle: { id: "post", circle: { center: [x, y], radius: 0.4 } },
});
const POSE = { type: "pose", x: 1, y: 1, heading: 0, speed: 0 };

test.each([
  { type: "scenario.set", scenario: EMPTY_SCENARIO },
  { type: "settings.set", settings: { curve: "hybrid", blend: "trigonometric", boundary: null, closed: true } },
  { type: "settings.set", robotId: "tug", settings: { closed: false } },
  { type: "map.set", map: { resolution: 1, origin: [0, 0, 0], width: 2, height: 1, runs: [1, 1] } },
  { type: "settings.set", robotId: "tug", settings: { closed: false, cover: { width: 1 } } },
  { type: "waypoints.set", waypoints: [] },
  { type: "waypoint.set", waypoint: { id: "new", x: 2, y: 2 }, index: 1 },
  { type: "waypoint.remove", id: "bend" },
  { type: "obstacle.remove", id: "post" },
  { type: "zone.remove", id: "slow" },
  { type: "robot.set", robot: { radius: 0.1, maxSpeed: 2 } },
  { type: "robot.set", robotId: "new", robot: {} },
  { type: "robot.remove", robotId: "tug" },
])("undo and redo retrace %j", async (message) => {
  const robots = [
    {
      id: "tug",
      robot: { radius: 0.1 },
      closed: true,
      waypoints: [
        [2, 2],
        [3, 3],
        [4, 2],
      ],
    },
  ];
  const { server, editor } = await openDashboard({ ...YARD, robots });
  const before = server.scenario;
  expect(await editor.attempt(message)).toBeUndefined();
  const edited = server.scenario;
  expect(edited).not.toEqual(before);
  await editor.undo();
  expect(server.scenario).toEqual(before);
  await editor.redo();
  expect(server.scenario).toEqual(edited);
});

test("reordering is one step", async () => {
  const { server, editor, dashboard } = await openDashboard();
  const order = () => server.scenario.waypoints.map(({ id }) => id);
  moveInOrder(dashboard, server.scenario.waypoints[0], 1);
  await settle();
  expect(order()).toEqual(["bend", "start", "goal"]);
  await editor.undo();
  expect(order()).toEqual(["start", "bend", "goal"]);
});

test("undo takes back this client's edits, and never another's", async () => {
  const { server, editor } = await openDashboard();
  await editor.edit({ type: "robot.set", robot: { radius: 0.1 } });
  await editor.edit(post(2));
  server.accept({ type: "robot.set", robot: { maxSpeed: 3 } });
  server.accept(post(3));
  await editor.undo();
  await editor.undo();
  expect(server.scenario.robot).toEqual({ radius: 0.2, maxSpeed: 3 });
  expect(server.scenario.obstacles[1].circle.center).toEqual([3, 6]);
});

test("an edit shows at once, and a refused one leaves no trace but its reason", async () => {
  const { editor, viewModel } = await openDashboard();
  const before = viewModel.scenario.value;
  const reason = editor.attempt(post(1e9));
  expect(viewModel.scenario.value.obstacles[1].circle.center[0]).toBe(1e9);
  expect(await reason).toMatch(/center/);
  expect(viewModel.scenario.value).toBe(before);
  expect(editor.undoSteps.value).toEqual([]);
});

test("a real robot's pose locks editing until it is unlocked; a simulated one does not", async () => {
  const { server, editor } = await openDashboard();
  server.accept(POSE, true);
  expect(await editor.attempt(post(2))).toBeUndefined();
  server.accept(POSE);
  expect(await editor.attempt(post(3))).toMatch(/real robot/);
  await editor.undo();
  expect(server.scenario.obstacles[1].circle.center).toEqual([2, 6]);
  editor.unlocked.value = true;
  expect(await editor.attempt(post(3))).toBeUndefined();
});

test("a client that may only watch sends no edit", async () => {
  const { server, hand, journal } = await openDashboard(YARD, { maySteer: false });
  await hand.drag([10, 6], [10, 4]);
  expect(server.revision).toBe(0);
  expect(journal.toast.value.text).toMatch(/may watch/);
});

test("edits are refused in an outage, and the next snapshot replaces all but the camera", async () => {
  vi.useFakeTimers();
  const { server, editor, gestures, view, viewModel, session } = await openDashboard();
  const original = server.scenario;
  await editor.edit(post(2));
  gestures.zoom([10, 10], 2);
  const camera = view.camera.value;
  server.hangUp();
  expect(await editor.attempt(post(3))).toMatch(/no connection/);
  Object.assign(server, { scenario: original, revision: 0 });
  vi.advanceTimersByTime(1000);
  server.greet();
  await settle();
  expect(session.outage.value).toBeUndefined();
  expect(server.revision).toBe(0);
  expect(viewModel.scenario.value).toEqual(original);
  expect(editor.undoSteps.value).toEqual([]);
  expect(view.camera.value).toBe(camera);
});

test("the path dims once its successor is 150 ms late, but not while plans keep up with a drag", async () => {
  vi.useFakeTimers();
  const { server, viewModel } = await openDashboard();
  server.accept(post(4, 3));
  for (const x of [4.1, 4.2, 4.3]) {
    vi.advanceTimersByTime(100);
    server.accept(post(x, 3));
    server.say({ type: "planned", revision: server.revision - 1 });
    expect(viewModel.stale.value).toBe(false);
  }
  vi.advanceTimersByTime(150);
  expect(viewModel.picture.value.stale).toBe(true);
  server.plan();
  expect(viewModel.stale.value).toBe(false);
});

test("a failure leaves no path, plot or robot from before", async () => {
  const { server, hand, viewModel } = await openDashboard();
  await hand.drag([9, 1], [10, 6]);
  server.plan();
  expect(viewModel.error.value).toMatchObject({ waypointId: "goal", obstacle: "crate" });
  expect([viewModel.plan.value, viewModel.samples.value, viewModel.markers.value]).toEqual([undefined, [], []]);
});

const goalAt = (x, y) => ({ type: "waypoint.set", waypoint: { id: "goal", x, y } });

test("a failure that begins out of view is zoomed to, once", async () => {
  const { server, view, dashboard } = await openDashboard();
  const centreAfter = (message) => {
    server.accept(message);
    server.plan();
    return view.camera.value.centre;
  };
  const { centre } = view.camera.value;
  expect(centreAfter(goalAt(10, 6))).toEqual(centre);
  expect(centreAfter(goalAt(9, 1))).toEqual(centre);
  expect(centreAfter(goalAt(40, 1))).toEqual([40, 1]);
  dashboard.zoomTo([1, 1]);
  expect(centreAfter(goalAt(50, 1))).toEqual([1, 1]);
});

test("a failure does not move the map during a drag", async () => {
  const { server, view, hand } = await openDashboard();
  const camera = view.camera.value;
  await hand.hold([9, 1], [40, 1]);
  server.plan();
  expect(view.camera.value).toBe(camera);
});

test("a warning is about the first waypoint or the robot, whichever the plan starts from", async () => {
  const { server, viewModel } = await openDashboard({ ...YARD, waypoints: [[0.15, 1], YARD.waypoints[2]] });
  const codes = () =>
    [viewModel.startWarnings, viewModel.robotWarnings].map(({ value }) => value.map(({ code }) => code));
  expect(codes()).toEqual([["start-too-close"], []]);
  server.accept({ ...POSE, x: 0.15 });
  expect(codes()).toEqual([[], ["start-too-close"]]);
});

test("the offer of scenarios gives way to a robot's own map and pose, and the camera takes them in", async () => {
  const { server, view, dashboard } = await openDashboard({});
  expect(view.dialog.value).toBe("examples");
  server.accept({ type: "pose", x: -50, y: 30, heading: 0 });
  expect([view.dialog.value, view.camera.value.centre]).toEqual([undefined, [-50, 30]]);
  const mapAt = (x) => ({ resolution: 1, origin: [x, 20, 0], width: 40, height: 20, runs: [800] });
  server.accept({ type: "map.set", map: mapAt(-60) });
  expect(view.camera.value.centre).toEqual([expect.closeTo(-40, -1), expect.closeTo(30, -1)]);
  dashboard.zoomTo([-55, 25]);
  server.accept({ type: "map.set", map: mapAt(-70) });
  expect(view.camera.value.centre).toEqual([-55, 25]);
});

test("no scenario is offered in place of a robot that has been given a size", async () => {
  expect((await openDashboard({ robot: { radius: 0.3 } })).view.dialog.value).toBeUndefined();
});
