// No gesture, file or other client may lose work or change it unasked. All of these share one server.
import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type Client, connect } from "../../src/client/client.ts";
import { mapOf, type Served, serveProgram } from "../support/browser.ts";
import { feature, missionItem, qgcPlan, rosYaml } from "../support/formats.ts";
import { YARD } from "../support/yard.ts";
import { button, colourAt, drop, expectText, labelled, near, openPage, serveScenario } from "./dashboard-setup.ts";

let server: Served;
let other: Client;

beforeAll(async () => {
  server = await serveProgram([]);
  other = connect(server.url);
  await other.ready();
});

afterAll(async () => {
  other?.close();
  await server?.stop();
});

const held = () => other.state.scenario;
const ids = (list) => list.map(({ id }) => id).join(" ");
const tour = () => ids(held().waypoints);
const tab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
const row = (page: Page, name: string) =>
  page
    .getByRole("tabpanel")
    .getByRole("button", { name: new RegExp(name) })
    .first()
    .click();
const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });

async function type(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

/** From a connection of its own, since nothing is simulated while a real robot's controller is connected. */
async function sendPose(pose) {
  const controller = connect(server.url);
  onTestFinished(() => controller.close());
  await controller.ready();
  await controller.send({ type: "pose", ...pose });
}

async function open(scenario: object = YARD) {
  await other.ready();
  await other.send({ type: "simulate", running: false });
  expect(await other.send({ type: "scenario.set", scenario })).toMatchObject({ type: "change" });
  const page = await openPage(server.url);
  await expectText(page, "Plan").not.toMatch(/Planning|Out of date/);
  return page;
}

/** An edit of the page's own reaches the server after all that the page sent before it. */
async function settled(page: Page) {
  const { fairing } = held();
  if (await page.getByRole("tab", { name: "Plan", exact: true }).count()) await tab(page, "Plan");
  await page.getByRole("switch", { name: "Fairing" }).click();
  await expect.poll(() => held().fairing).toBe(!fairing);
}

async function downloaded(page: Page, start: () => Promise<unknown>) {
  const [file] = await Promise.all([page.waitForEvent("download"), start()]);
  return readFile(await file.path(), "utf8");
}

const exporting = (page: Page, name: string) =>
  button(page, "Export")
    .click()
    .then(() => page.getByRole("menuitem", { name }).click());

describe("files", () => {
  const ring = (lat, lon, from, to) =>
    [
      [from, from],
      [to, from],
      [to, to],
      [from, to],
      [from, from],
    ].map(([x, y]) => [lon + x / 1e4, lat + y / 1e4]);
  const field = (lat, lon) => JSON.stringify(feature("Polygon", [ring(lat, lon, 0, 10), ring(lat, lon, 4, 6)]));
  const FIELD = { "field.geojson": field(48, 11) };
  const TOUR = { "tour.csv": "lat,lon\n48.0005,11.0001\n48.0005,11.0009\n" };
  const map = (name, cells) => ({
    [`${name}.pgm`]: `P2 3 1 255 ${cells}\n`,
    [`${name}.yaml`]: rosYaml({ image: `${name}.pgm` }),
  });

  test("floors that are opened together all hold", async () => {
    const page = await open();
    const keepOut = JSON.stringify(feature("Polygon", [ring(48, 11, 7, 8)], { role: "obstacle", name: "bed" }));
    await drop(page, { ...FIELD, "out.geojson": keepOut, ...TOUR });
    await expect.poll(() => ids(held().obstacles)).toBe("hole-1 bed");
    await expect.poll(() => other.state.robots.get("default").plan?.length).toBeGreaterThan(61);
    await drop(page, { ...map("a", "0 255 255"), ...map("b", "255 255 0") });
    await expect
      .poll(held)
      .toMatchObject({ name: "a", map: { width: 3 }, obstacles: [{ id: expect.stringMatching(/^cells/) }] });
  });

  test("a mission's fence is added to the field, and can be taken out again", async () => {
    const page = await open();
    await drop(page, FIELD);
    await page.getByText("Removed from before: the boundary, 2 obstacles, 1 zone.").waitFor();
    const { boundary } = held();
    const polygon = ring(48, 11, 1, 9).map(([lon, lat]) => [lat, lon]);
    const mission = qgcPlan([missionItem(16, 48.0002, 11.0002), missionItem(16, 48.0008, 11.0008)], {
      polygons: [{ inclusion: true, polygon }],
    });
    await drop(page, { "m.plan": JSON.stringify(mission) });
    await expect.poll(() => ids(held().obstacles)).toBe("hole-1 outside");
    expect(held().boundary).toEqual(boundary);
    await button(page, "Files…").click();
    await button(page, "Take out what it brought").last().click();
    await expect.poll(held).toMatchObject({ boundary, obstacles: [{ id: "hole-1" }], waypoints: [] });
  });

  test("a new floor takes the old origin and name with it, and both can be seen and changed", async () => {
    const page = await open();
    await drop(page, FIELD);
    await expect.poll(() => held().origin).toEqual({ lat: 48, lon: 11 });
    await drop(page, { "far.geojson": field(-33, 18) });
    await expect.poll(held).toMatchObject({ name: "far", origin: { lat: -33, lon: 18 } });
    await drop(page, map("depot", "255 255 255"));
    await expect.poll(() => [held().name, held().origin]).toEqual(["depot", undefined]);
    await drop(page, TOUR);
    await page.locator(".banner.warning").getByText("The world has no origin").waitFor();
    await button(page, "depot").click();
    await expectText(page, "Files").toMatch(/depot.yaml[\s\S]*tour.csv[\s\S]*has no origin/);
    const origin = page.getByRole("textbox", { name: "Origin" });
    expect(await origin.inputValue()).toBe("48.0005, 11.0001");
    await origin.fill("47,5 8,25");
    await type(page, "Name", "Hall 2");
    await expect.poll(held).toMatchObject({ name: "Hall 2", origin: { lat: 47.5, lon: 8.25 } });
  });

  test("a floor can be kept beside the old one, and read again without losing what was drawn since", async () => {
    const page = await open();
    const line = (layer, y) => `0 LINE 8 ${layer} 10 0 20 ${y} 11 3 21 ${y}`;
    await drop(page, {
      "hall.dxf": `0 SECTION 2 ENTITIES ${line("walls", 3)} ${line("doors", 4)} 0 ENDSEC 0 EOF `.replaceAll(" ", "\n"),
    });
    await button(page, "Files…").click();
    await expectText(page, "Files").not.toMatch(/--/);
    await button(page, "Keep the old floor too").click();
    await expect.poll(() => ids(held().obstacles)).toMatch(/^crate post walls:\d+ doors:\d+$/);
    await other.send({ type: "obstacle.set", obstacle: { id: "bin", circle: { center: [11, 1], radius: 0.2 } } });
    await page.getByRole("checkbox", { name: "doors" }).uncheck();
    await button(page, "Read again").click();
    await expect.poll(() => ids(held().obstacles)).toMatch(/^crate post bin walls:\d+$/);
  });

  test("an export starts at the robot's speed, an empty one is refused, and the menu closes again", async () => {
    const page = await open({ ...YARD, waypoints: [] });
    await exporting(page, "Table");
    await page.getByText("There is no path to export").waitFor();
    await button(page, "Export").click();
    await button(page, "Export").click();
    await page.getByRole("menu").waitFor({ state: "detached" });
    await sendPose({ x: 1, y: 3, heading: 0, speed: 0.8 });
    await other.send({ type: "waypoints.set", waypoints: [[9, 3]] });
    await expect.poll(() => page.getByRole("definition").allInnerTexts()).toContain("8.00 m");
    const [, first] = (await downloaded(page, () => exporting(page, "Table"))).split("\n");
    expect(first.split(",").slice(0, 5).map(Number)).toEqual([0, 1, 3, 0, expect.closeTo(0.8)]);
  });

  test("a save during a simulation holds the edits, and none of what the events did", async () => {
    const cart = { id: "cart", circle: { center: [11, 3], radius: 0.3 } };
    const events = [
      { time: 0, type: "obstacle.set", obstacle: cart },
      { time: 0, type: "obstacle.remove", id: "post" },
    ];
    const page = await open({ ...YARD, events });
    // It is refused until another test's controller has gone.
    await expect.poll(() => other.send({ type: "simulate", running: true })).toMatchObject({ running: true });
    await expect.poll(() => ids(held().obstacles)).toBe("crate cart");
    await other.send({ type: "simulate", running: false });
    await other.send({ type: "obstacle.remove", id: "crate" });
    for (const late of [false, true]) {
      if (late) await page.reload();
      await expectText(page, "Mode").toBe("Live");
      await expect
        .poll(async () => ids(JSON.parse(await downloaded(page, () => button(page, "Save").click())).obstacles))
        .toBe("post");
    }
  });
});

describe("drawing", () => {
  test("Backspace and Ctrl+Z take back a corner, and no button floats in a corner's way", async () => {
    const page = await open();
    const map = await mapOf(page);
    await page.keyboard.press("r");
    await map.drag([10, 3], [11, 4]);
    await page.keyboard.press("l");
    for (const x of [2, 3, 4, 5]) await map.click([x, 4]);
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Control+z");
    const { x, y, width, height } = await page.locator(".banners.bottom .banner").boundingBox();
    await page.mouse.click(x + width - 30, y + height / 2);
    await page.keyboard.press("Enter");
    await expect.poll(() => ids(held().obstacles)).toBe("crate post rectangle-1 wall-1");
    expect(held().obstacles[3].polyline).toEqual([[near(2), near(4)], [near(3), near(4)], expect.anything()]);
  });

  test("a new zone takes its limit from the keyboard, and Backspace on another tab deletes nothing", async () => {
    const page = await open();
    const map = await mapOf(page);
    await page.keyboard.press("z");
    await map.drag([2, 4], [3, 5]);
    await page.locator("input:focus").waitFor();
    await page.keyboard.press("Backspace");
    await page.keyboard.type("0,25\n");
    await expect.poll(() => held().zones[1]?.maxSpeed).toBe(0.25);
    await map.click([10, 6]);
    await tab(page, "Robot");
    await page.keyboard.press("Backspace");
    await settled(page);
    expect(ids(held().obstacles)).toBe("crate post");
  });

  test("a letter after a list is a tool's key, and a double click adds one thing", async () => {
    const page = await open();
    const map = await mapOf(page);
    await labelled(page, "Curve").focus();
    await page.keyboard.press("o");
    expect(await button(page, "Circle").getAttribute("aria-pressed")).toBe("true");
    await page.keyboard.press("w");
    await page.mouse.dblclick(...map.pixel([11, 3]));
    await tab(page, "Robot");
    await button(page, "Add a robot").dblclick();
    await settled(page);
    expect([held().curve, tour(), ids(held().robots)]).toEqual(["conic", "start bend goal A", "robot-1"]);
  });

  test("a new robot's waypoints go on another's path and waypoint, and that one's tour stays", async () => {
    const page = await open({
      ...YARD,
      waypoints: [
        [1, 3],
        [9, 3],
      ],
    });
    await tab(page, "Robot");
    await button(page, "Add a robot").click();
    await expect.poll(() => labelled(page, "Robot on show").inputValue()).toBe("robot-1");
    const [map, before] = [await mapOf(page), held().waypoints];
    await page.mouse.dblclick(...map.pixel([1, 3]));
    await page.mouse.dblclick(...map.pixel([5, 3]));
    await expect.poll(() => held().robots[0].waypoints).toMatchObject([{ x: near(1) }, { x: near(5) }]);
    expect(held().waypoints).toEqual(before);
  });
});

test("an area is drawn and given a tool, and what that sweeps is shown", async () => {
  const page = await open({ ...YARD, zones: [], waypoints: [[1, 1]] });
  const map = await mapOf(page);
  await page.keyboard.press("c");
  await map.drag([2, 2], [8, 6]);
  await page.locator("input:focus").waitFor();
  await page.keyboard.type("1\n");
  await expect.poll(() => held().cover).toMatchObject({ width: 1, polygon: { length: 4 } });
  await page.getByText(/this plan sweeps (9\d|100)/).waitFor();
  const isGreen = async (at) => {
    const [red, green, blue] = (await colourAt(page, map.pixel(at)))
      .match(/\w\w/g)
      .map((hex) => Number.parseInt(hex, 16));
    return green > red + 15 && green > blue + 15;
  };
  await expect.poll(() => isGreen([5.25, 4.25])).toBe(true);
  expect(await isGreen([10.25, 3.25])).toBe(false);
  await button(page, "Delete").click();
  await expect.poll(() => held().cover).toBeUndefined();
});

describe("typing", () => {
  test("numbers take a comma and a unit, and a field shows what is in force", async () => {
    const page = await open();
    await row(page, "goal");
    await field(page, "x").fill("10,5");
    await field(page, "x").press("ArrowUp");
    await type(page, "Heading", "90°");
    await expect.poll(() => held().waypoints[2]).toMatchObject({ x: 10.6, heading: expect.closeTo(Math.PI / 2) });
    await type(page, "Heading", "45deg");
    await expect.poll(() => field(page, "Heading").inputValue()).toBe("45");
    await page.keyboard.press("Control+z");
    await expect.poll(() => field(page, "Heading").inputValue()).toBe("90");
    await type(page, "Heading", "north");
    await page.getByText("Type a number.").waitFor();
    await field(page, "Heading").fill("10");
    await page.getByText("Type a number.").waitFor({ state: "detached" });
  });

  test("sizes, names and settings are typed, and a shape of no size is refused", async () => {
    const page = await open();
    await tab(page, "Site");
    await row(page, "crate");
    await type(page, "Length", "270 cm");
    await type(page, "Name", "rack");
    await expect
      .poll(() => held().obstacles[1])
      .toMatchObject({
        id: "rack",
        group: "stock",
        polygon: [
          [8.65, 5],
          [11.35, 5],
          [11.35, 7],
          [8.65, 7],
        ],
      });
    await row(page, "post");
    await type(page, "Radius", "0");
    await page.getByText("A post needs a radius above 0.").waitFor();
    await page.getByText("Traffic and sensing").click();
    await page.getByRole("switch", { name: "Keep robots apart" }).click();
    await type(page, "Remember scans for", "2 min");
    await tab(page, "Robot");
    await page.getByText("Smooth limits").click();
    await type(page, "Jerk", "2");
    await expect.poll(held).toMatchObject({ traffic: true, sensing: { memory: 120 }, robot: { maxJerk: 2 } });
  });

  test("a footprint that was typed comes back after a disc", async () => {
    const page = await open();
    await tab(page, "Robot");
    await labelled(page, "Body").selectOption("Footprint");
    await type(page, "Length", "0.9");
    await expect.poll(() => held().robot.footprint?.[1]).toEqual([0.7, -0.2]);
    const { robot } = held();
    await labelled(page, "Body").selectOption("Disc");
    await expect.poll(() => held().robot).toEqual(YARD.robot);
    await labelled(page, "Body").selectOption("Footprint");
    await expect.poll(() => held().robot).toEqual(robot);
  });
});

describe("beside others", () => {
  test("undo puts a waypoint back in its place after another client has deleted one", async () => {
    const page = await open({ ...YARD, waypoints: [..."abcd"].map((id, i) => ({ id, x: 2 + 2 * i, y: 3 })) });
    await row(page, "3\\s*d");
    await button(page, "Visit earlier").click();
    await expect.poll(tour).toBe("a b d c");
    await other.send({ type: "waypoint.remove", id: "a" });
    await expect.poll(() => page.locator(".item").count()).toBe(3);
    await page.keyboard.press("Control+z");
    await expect.poll(tour).toBe("b c d");
  });

  test("text in the field of a waypoint that goes is dropped", async () => {
    const page = await open();
    const news = [
      { type: "waypoint.remove", id: "goal" },
      {
        type: "scenario.set",
        scenario: {
          ...YARD,
          waypoints: [
            [1, 1],
            [2, 3],
          ],
        },
      },
    ];
    for (const [i, name] of ["goal", "bend"].entries()) {
      await row(page, name);
      await field(page, "x").fill("7");
      await other.send(news[i]);
      await field(page, "x").waitFor({ state: "detached" });
      await settled(page);
      expect(tour()).toBe(["start bend", "waypoint-0 waypoint-1"][i]);
    }
  });

  test("Q turns the selected waypoint, also after a look at another robot's failure", async () => {
    const waypoints = [
      { id: "start", x: 1, y: 3 },
      { id: "goal", x: 10, y: 6 },
    ];
    const page = await open({ ...YARD, robots: [{ id: "tug", waypoints }] });
    await labelled(page, "Robot on show").selectOption("default");
    await tab(page, "Waypoints");
    await row(page, "goal");
    await button(page, "Show me").click();
    await page.keyboard.press("q");
    await expect.poll(() => held().waypoints[2].heading).toBeDefined();
    expect(held().robots[0].waypoints).toEqual(waypoints);
  });

  test("a real robot's site is replaced only after a question", async () => {
    const page = await open();
    await sendPose({ x: 1, y: 1, heading: 0 });
    await button(page, "Unlock").click();
    await button(page, "Try it: bend a curve").click();
    await button(page, "Keep it").click();
    await settled(page);
    expect(tour()).toBe("start bend goal");
    await button(page, "Try it: bend a curve").click();
    await button(page, "Replace it").click();
    await expect.poll(tour).not.toBe("start bend goal");
  });

  test("an edit that is made while a file is read, or a question is open, is overwritten only after a question", async () => {
    const page = await open();
    await tab(page, "Waypoints");
    // The file's readers are loaded on first use, so holding them back holds the reading.
    let release = () => {};
    const gate = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/*.js", (route) => gate.then(() => route.continue()));
    const reading = page.waitForRequest("**/*.js");
    await drop(page, { "tour.csv": "x,y\n1,3\n9,3\n" });
    await reading;
    await other.send({ type: "waypoint.remove", id: "bend" });
    await expect.poll(() => page.locator(".item").count()).toBe(2);
    release();
    await page.getByText("The scenario has changed meanwhile").waitFor();
    await button(page, "Keep it").click();
    await settled(page);
    expect(tour()).toBe("start goal");

    await sendPose({ x: 1, y: 1, heading: 0 });
    await button(page, "Unlock").click();
    await button(page, "Try it: bend a curve").click();
    await button(page, "Replace it").waitFor();
    await other.send({ type: "settings.set", settings: { curve: "hybrid" } });
    await expect.poll(() => labelled(page, "Curve").inputValue()).toBe("Hybrid");
    await button(page, "Replace it").click();
    await button(page, "Replace it anyway").click();
    await expect.poll(tour).not.toBe("start goal");
  });

  test("an outage is told in plain words, and edits that a restart loses are offered back", async () => {
    const own = await serveScenario(YARD);
    const page = await openPage(own.server.url, { outage: true });
    await row(page, "goal");
    await type(page, "x", "8");
    await expect.poll(() => own.plan().spans.at(-1).points.at(-1)).toEqual([8, 1]);
    await expectText(page, "Plan").toBe("Proven clear");
    await own.server.stop();
    await expectText(page, "Mode").toBe("Offline");
    await exporting(page, "Table");
    await page.getByText("the server cannot be reached").waitFor();
    const again = await serveProgram([own.file, "--port", new URL(own.server.url).port]);
    try {
      expect(JSON.parse(await downloaded(page, () => button(page, "Save my copy").click())).waypoints[2].x).toBe(8);
      await expect.poll(() => own.held().waypoints[2].x).toBe(9);
      await button(page, "Put it back").click();
      await expect.poll(() => own.held().waypoints[2].x).toBe(8);
      expect(
        await downloaded(page, () =>
          expectText(page, "Plan")
            .toBe("Proven clear")
            .then(() => exporting(page, "Table")),
        ),
      ).toMatch(/^time,x/);
    } finally {
      await again.stop();
    }
  });
});
