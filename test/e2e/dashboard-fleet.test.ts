import { expect, test } from "vitest";
import { PALETTES } from "../../sim/draw/palette.ts";
import { mapOf } from "../support/browser.ts";
import { button, colourAt, expectText, labelled } from "./dashboard-setup.ts";
import { CORRIDOR, controller, sharedServer } from "./dashboard-stage.ts";

const open = sharedServer();

/** Robot `r{n}` drives along y = 3n, from x = 0 to 30. */
function hall(count: number) {
  const missionOf = (n: number) => ({
    robot: { radius: 0.4 },
    waypoints: [
      [0, 3 * n],
      [30, 3 * n],
    ],
  });
  const robots = Array.from({ length: count - 1 }, (_, i) => ({ id: `r${i + 1}`, ...missionOf(i + 1) }));
  return { ...missionOf(0), robots, stations: [{ id: "dock", x: 15, y: -4 }] };
}

const rows = (page) => page.locator(".panel > .list > .robot");
const rowOf = (page, name: string) => page.getByRole("listitem", { name, exact: true });
const order = (page) => rows(page).evaluateAll((all) => all.map((row) => row.ariaLabel));

async function centreOf(page) {
  const { x, y, width, height } = await labelled(page, "Map").boundingBox();
  await page.mouse.move(x + width / 2 + 1, y + height / 2);
  await page.mouse.move(x + width / 2, y + height / 2);
  const [, across, , up] = (await labelled(page, "Pointer").innerText()).split(/\s+/).map(Number);
  return [Math.round(across) + 0, Math.round(up) + 0];
}

test("among 20 robots, those in trouble come first, are red on the map, and can each be gone to", async () => {
  const { page, client } = await open(hall(20));
  const map = await mapOf(page);
  const robots = ["default", "r7", "r12", "r17"].map((robotId, i) =>
    controller(client, { robotId, x: 0, y: [0, 21, 36, 51][i] }),
  );
  await expect.poll(() => rowOf(page, "r17").innerText()).toMatch(/r17\s+→ waypoint-1\s+Proven clear\s+0\.00 m\/s/);
  robots[3].stop();
  for (const y of [21, 36])
    await client.send({ type: "obstacle.set", obstacle: { circle: { center: [30, y], radius: 0.5 } } });
  await expect.poll(async () => (await order(page)).slice(0, 4)).toEqual(["r7", "r12", "r17", "default"]);
  await expectText(page, "Census").toMatch(/20 robots\s+3 in trouble/);
  const beside = ([x, y]): [number, number] => [x, y + 5];
  await expect.poll(() => colourAt(page, beside(map.pixel([0, 21])))).toBe(PALETTES.light.failure);

  await button(page, "Show me").click();
  await expect.poll(() => centreOf(page)).toEqual([15, 21]);
  await button(page, "Next robot").click();
  await expect.poll(() => centreOf(page)).toEqual([15, 36]);
  await rowOf(page, "r17").getByRole("button").first().click();
  await expectText(page, "Plan").toMatch(/^No pose for/);
  await expect.poll(() => centreOf(page)).toEqual([0, 51]);
});

test("only the chosen robot has its path drawn, a click on a body chooses it, and the map follows until it is panned", async () => {
  const { page, client } = await open(hall(3));
  const robot = controller(client, { robotId: "r2", x: 0, y: 6 });
  await expectText(page, "Mode").toBe("Live");
  const map = await mapOf(page);
  expect(await colourAt(page, map.pixel([20, 6]))).not.toBe(PALETTES.light.path);
  await map.click([0, 6]);
  await expect.poll(() => colourAt(page, map.pixel([20, 6]))).toBe(PALETTES.light.path);
  await button(page, "Follow r2").click();
  robot.report({ x: 9 });
  await expect.poll(() => centreOf(page)).toEqual([9, 6]);
  await page.keyboard.press("Shift+ArrowUp");
  await button(page, "Stop following").waitFor({ state: "detached" });
});

test("two clicks send a robot to a station, and the charts count its errand and another's wait", async () => {
  const robots = [
    {
      id: "tug",
      robot: { radius: 0.3, maxSpeed: 3, maxAcceleration: 3 },
      waypoints: [
        [0, 5],
        [0, 8],
      ],
      closed: true,
    },
  ];
  const room = [
    [-1, -2],
    [11, -2],
    [11, 2],
    [1, 2],
    [1, 9],
    [-1, 9],
  ];
  const stations = [{ id: "dock", x: 0, y: 4 }];
  const { page, client } = await open({ ...CORRIDOR, boundary: room, robots, stations });
  await button(page, "Simulate").click();
  await expectText(page, "Mode").toBe("Live");
  await client.send({
    type: "obstacle.set",
    obstacle: {
      id: "door",
      temporary: true,
      polyline: [
        [8.5, -2],
        [8.5, 2],
      ],
    },
  });
  await button(page, "Send tug to a station").click();
  await page.getByRole("menuitem", { name: "dock" }).click();
  await expect
    .poll(() => client.state.scenario.robots[0])
    .toMatchObject({ closed: false, waypoints: [{ station: "dock" }] });
  await expect.poll(() => rowOf(page, "tug").innerText()).toMatch(/Arrived/);
  await expectText(page, "Errands").toMatch(/^[1-9]\d* done$/);
  await expect.poll(() => rowOf(page, "default").innerText()).toMatch(/Waits for door/);
  await expectText(page, "Waits").toMatch(/^[1-9]\d* s in all$/);
  await page.getByRole("button", { name: /^x [78], y 0/ }).waitFor();
});

test("a bridge's state and problems are listed as text, and put its robot first", async () => {
  const { page, client } = await open(hall(3));
  const status = { state: "paused", problems: ["<b>E-stop</b> is pressed."], robotId: "r2" };
  await client.send({ type: "bridge", name: "acme/agv2", status });
  await expect.poll(() => rowOf(page, "acme/agv2").innerText()).toMatch(/paused\s+<b>E-stop<\/b> is pressed/);
  expect((await order(page))[0]).toBe("r2");
  client.close();
  await button(page, "Dismiss acme/agv2").click();
  await expect.poll(() => order(page)).toEqual(["default", "r1", "r2"]);
});

test("a phone that is held sideways keeps its map, its tools and its messages", async () => {
  const { page, client } = await open(hall(3), { viewport: { width: 863, height: 360 }, hasTouch: true });
  expect((await labelled(page, "Map").boundingBox()).height).toBeGreaterThan(260);
  expect((await page.getByRole("toolbar").boundingBox()).height).toBeGreaterThan(260);
  await page.getByRole("tab", { name: "Fleet" }).tap();
  await client.send({ type: "obstacle.set", obstacle: { circle: { center: [30, 0], radius: 0.5 } } });
  const [banner, map] = [await page.getByRole("alert").boundingBox(), await page.getByRole("main").boundingBox()];
  expect([banner.y >= map.y, banner.y + banner.height <= map.y + map.height, map.width > 400]).toEqual([
    true,
    true,
    true,
  ]);
  await button(page, "Export").tap();
  await page.getByRole("menuitem").last().scrollIntoViewIfNeeded();
  const last = await page.getByRole("menuitem").last().boundingBox();
  expect([last.y + last.height <= 360, await page.evaluate("document.documentElement.scrollWidth")]).toEqual([
    true,
    863,
  ]);
});
