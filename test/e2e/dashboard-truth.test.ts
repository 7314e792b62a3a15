// What the page says of live robots, and of the past. All but the last test share one server.

import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PALETTES } from "../../sim/draw/palette.ts";
import { mapOf, serveProgram } from "../support/browser.ts";
import { button, colourAt, drop, expectText, labelled, openPage } from "./dashboard-setup.ts";
import { CORRIDOR, controller, fence, marks, sharedServer } from "./dashboard-stage.ts";

const open = sharedServer();

test("the moment between a fence and its plan is never proven, live or in a replay", async () => {
  const { page, client, socket } = await open(CORRIDOR, { relayed: true });
  controller(client, { x: 0, y: 0 });
  await expectText(page, "Mode").toBe("Live");
  socket.holdAfter(/"id":"fence"/);
  await client.send(fence(5));
  await expectText(page, "Plan").toBe("Planning…");
  await page.waitForTimeout(200);
  socket.release();
  await expectText(page, "Plan").toBe("No path");
  await button(page, "Obstacle fence set").press("Enter");
  await expectText(page, "Mode").toBe("Replay");
  await expectText(page, "Plan").not.toMatch(/Proven clear|No path/);
});

test("a robot's speed is the one that it reports, and its silence and its arrival are told", async () => {
  const { page, client } = await open(CORRIDOR);
  const robot = controller(client, { x: 5, y: 0, speed: 0.4 });
  await expectText(page, "Speed").toMatch(/^0\.40 m\/s planned /);
  await expect.poll(() => page.getByRole("definition").first().innerText()).toBe("0.40 m/s");
  robot.report({ speed: 0 });
  await expectText(page, "Speed").toMatch(/^0\.00 m\/s planned /);
  robot.stop();
  await expectText(page, "Plan").toMatch(/^No pose for \d+ s$/);
  await expectText(page, "Speed").toMatch(/^planned /);
  await button(page, "Pause").click();
  await expectText(page, "Mode").toBe("Replay");
  expect(await labelled(page, "Plan").innerText()).toMatch(/^No pose for \d+ s$/);

  await button(page, "Go live").click();
  await client.send({ type: "waypoints.set", waypoints: [[5, 0]] });
  controller(client, { x: 5, y: 0 });
  await expectText(page, "Plan").toBe("Arrived");
  expect(await page.getByRole("term").allInnerTexts()).toEqual(["Speed"]);
});

test("a pillar in the robot is a red banner", async () => {
  const { page } = await open({
    ...CORRIDOR,
    obstacles: [{ id: "pillar", circle: { center: [-0.45, 0], radius: 0.1 } }],
  });
  await expectText(page, "Plan").toBe("Touches an obstacle");
  await expect.poll(() => page.getByRole("alert").innerText()).toMatch(/gap of -0\.15/);
});

test("a plan that is sent again is no new mark", async () => {
  const robots = Array.from({ length: 9 }, (_, i) => ({
    id: `r${i}`,
    waypoints: [
      [i, 1],
      [i, 1.5],
    ],
  }));
  const { page, client } = await open({ ...CORRIDOR, robots });
  controller(client, { x: 0, y: 0 });
  await expect.poll(() => client.state.robots.get("default").progress).toBeDefined();
  await page.reload();
  await page.getByRole("tab", { name: "Waypoints" }).click();
  for (const robotId of ["r3", "default"]) {
    await labelled(page, "Robot on show").selectOption(robotId);
    await page.locator(".u-over").first().waitFor();
    await expectText(page, "Plan").toBe("Proven clear");
    expect(await marks(page, "replan").count()).toBe(0);
  }
});

test("a robot that stays blocked is one mark, and does not move a paused view", async () => {
  const { page, client } = await open(CORRIDOR);
  controller(client, { x: 0, y: 0 });
  await expectText(page, "Mode").toBe("Live");
  await expectText(page, "Plan").toBe("Proven clear");
  await button(page, "Pause").click();
  const moment = async () => [
    (await labelled(page, "Clock").innerText()).split(" ")[0],
    await labelled(page, "Plan").innerText(),
  ];
  const paused = await moment();
  await client.send(fence(5));
  // As many answers as 60 s bring at 20 Hz, and more than there is room for marks.
  for (let pose = 0; pose < 1200; pose++) await client.send({ type: "pose", x: 0, y: 0, heading: 0 });
  await expect.poll(() => marks(page, "failure").count()).toBe(1);
  expect(await moment()).toEqual(paused);
  await marks(page, "failure").click({ force: true });
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => page.getByRole("alert").count()).toBe(1);
});

test("a replay outlasts a simulation that starts again, and can hold it", async () => {
  const { page, client } = await open(CORRIDOR);
  await button(page, "Simulate").click();
  await expectText(page, "Clock").toMatch(/^[2-9]\./);
  await button(page, "Pause").click();
  const paused = (await labelled(page, "Clock").innerText()).split(" ")[0];
  await button(page, "Hold").click();
  await button(page, "Resume").waitFor();
  await client.send({ type: "simulate", running: false, restart: true });
  await button(page, "Resume").waitFor({ state: "detached" });
  await expectText(page, "Mode").toBe("Replay");
  await expectText(page, "Clock").toMatch(new RegExp(`^${paused} `));
  await button(page, "Go live").click();
  await expectText(page, "Mode").toBe("Preview");
});

test("once a controller has gone, the page can preview and simulate again", async () => {
  const { page, client } = await open(CORRIDOR);
  await client.send({ type: "pose", x: 0, y: 0, heading: 0 });
  client.close();
  await button(page, "Preview").click();
  await expectText(page, "Plan").toBe("Proven clear");
  await button(page, "Unlock").click();
  await button(page, "Simulate").click();
  await button(page, "End simulation").click();
  await expectText(page, "Mode").toBe("Preview");
});

test("a page that falls behind says so, and proves nothing meanwhile", async () => {
  const { page, socket } = await open(CORRIDOR, { relayed: true });
  await expectText(page, "Plan").toBe("Proven clear");
  await page.waitForTimeout(1500);
  socket.delay(2000);
  await expectText(page, "Mode").toMatch(/^\d+ s behind$/);
  await expectText(page, "Plan").toBe("Out of date");
  socket.delay(0);
  await expectText(page, "Plan").toBe("Proven clear");
});

test("an obstacle that was set once with a velocity is drawn where it is, also on a page opened later", async () => {
  const { page, client } = await open(CORRIDOR);
  controller(client, { x: 0, y: 0 });
  await expectText(page, "Mode").toBe("Live");
  const map = await mapOf(page);
  // It is long, so that it lies on the place that is looked at for a minute.
  const polygon = [
    [-30, 1.2],
    [3, 1.2],
    [3, 1.8],
    [-30, 1.8],
  ];
  await client.send({ type: "obstacle.set", obstacle: { id: "train", polygon, velocity: [0.5, 0] } });
  await expect.poll(() => colourAt(page, map.pixel([4.2, 1.3]))).toBe(PALETTES.light.moving);
  await page.reload();
  await expectText(page, "Mode").toBe("Live");
  expect(await colourAt(page, (await mapOf(page)).pixel([4.2, 1.3]))).toBe(PALETTES.light.moving);
});

test("the failure's banner keeps off its waypoint, and the span arrows stay put", async () => {
  const waypoints = [
    [0, 0],
    [5, 5],
    [10, 0],
    [12, 4],
  ];
  const { page, client } = await open({ robot: { radius: 0.2 }, waypoints });
  const arrow = await button(page, "Next span").boundingBox();
  for (let click = 0; click < 2; click++) await button(page, "Next span").click();
  await page.getByText(/^Spans? \d/).waitFor();
  expect(await button(page, "Next span").boundingBox()).toEqual(arrow);
  await button(page, "Fit the view").click();
  await client.send({ type: "obstacle.set", obstacle: { circle: { center: [5, 5], radius: 0.1 } } });
  const banner = await page.getByRole("alert").boundingBox();
  expect(banner.y).toBeGreaterThan((await mapOf(page)).pixel([5, 5])[1] + 20);
});

test("a holonomic robot, its heading and its face are set without JSON", async () => {
  const { page, client } = await open({ ...CORRIDOR, robot: { radius: 0.5, minTurnRadius: 1 } });
  await page.getByRole("tab", { name: "Robot" }).click();
  await page.getByRole("switch", { name: "Holonomic" }).click();
  await page.getByText("A holonomic robot has no minTurnRadius.").waitFor();
  await (await mapOf(page)).click([10, 0]);
  await page.getByRole("switch", { name: "Face" }).click();
  for (const [label, value] of [
    ["Face x", "5"],
    ["Face y", "8"],
    ["Heading", "120"],
  ]) {
    await labelled(page, label).fill(value);
    await labelled(page, label).press("Enter");
  }
  await expect
    .poll(() => client.state.scenario.waypoints[1])
    .toMatchObject({ face: [5, 8], heading: expect.closeTo(2.094) });
  await expect.poll(() => client.state.robots.get("default").plan.spans?.some(({ facing }) => facing)).toBe(true);
});

test("a replay outlasts a restart, a recording opens in the page, and one that cannot be written is told of", async () => {
  const folder = await mkdtemp(join(tmpdir(), "fairway-"));
  const [file, record] = [join(folder, "scenario.json"), join(folder, "run.jsonl")];
  await writeFile(file, JSON.stringify(CORRIDOR));
  let server = await serveProgram([file, "--record", record, "--simulate"]);
  onTestFinished(() => server.stop().then(() => rm(folder, { recursive: true })));
  const page = await openPage(server.url, { outage: true });
  await expectText(page, "Clock").toMatch(/^[3-9]\./);
  await button(page, "Pause").click();
  const paused = (await labelled(page, "Clock").innerText()).split(" ")[0];
  await server.stop();
  const text = await readFile(record, "utf8");
  server = await serveProgram([file, "--record", record, "--port", new URL(server.url).port]);
  await page.getByText("Connected again").first().waitFor();
  await expectText(page, "Mode").toBe("Replay");
  await expectText(page, "Clock").toMatch(new RegExp(`^${paused} `));

  await drop(page, { "run.jsonl": text });
  await expectText(page, "Mode").toBe("Recording");
  await expectText(page, "Plan").toBe("No pose yet");
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  await labelled(page, "Time").press("End");
  await expectText(page, "Plan").toBe("Under way");
  const { speed } = JSON.parse(text.trim().split("\n").at(-1)).message;
  await expect.poll(() => page.getByRole("definition").allInnerTexts()).toEqual([`${speed.toFixed(2)} m/s`]);
  await button(page, "Close the recording").click();
  await expectText(page, "Plan").toBe("Proven clear");

  await rm(record);
  await page.getByRole("switch", { name: "Closed" }).click();
  await page
    .getByText(/it has been deleted/)
    .first()
    .waitFor();
  await page.reload();
  await expect.poll(() => page.getByRole("alert").innerText()).toMatch(/The recording cannot be written/);
});
