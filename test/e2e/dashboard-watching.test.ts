import { expect, onTestFinished, test } from "vitest";
import { PALETTES } from "../../sim/draw/palette.ts";
import { mapOf, serveProgram } from "../support/browser.ts";
import { YARD } from "../support/yard.ts";
import { button, colourAt, expectText, labelled, openProven, serveScenario } from "./dashboard-setup.ts";
import { CORRIDOR } from "./dashboard-stage.ts";

test("the timeline scrubs, steps and plays, and one cursor ties the map to the plots", async () => {
  const { server } = await serveScenario(CORRIDOR);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  await labelled(page, "Time").click();
  await expectText(page, "Clock").toBe("5.5 / 11.0 s");
  await expect.poll(() => colourAt(page, map.pixel([5.04, 0]))).toBe(PALETTES.light.text);
  await page.keyboard.press("ArrowRight");
  await expectText(page, "Clock").toBe("5.6 / 11.0 s");
  await map.hover([0.25, 0]);
  await expect.poll(async () => Number.parseFloat(await labelled(page, "Clearance").innerText())).toBeCloseTo(0.75, 1);
  await page.locator(".u-over").first().hover();
  await expectText(page, "Clearance").toBe("1.50 m");
  await labelled(page, "Rate").selectOption("8×");
  await labelled(page, "Map").press("Space");
  await expectText(page, "Clock").toBe("11.0 / 11.0 s");
  await button(page, "Play").waitFor();
});

test("two clients see each other's edits, and each undoes only its own", async () => {
  const { server, held } = await serveScenario(YARD);
  const [first, second] = [await openProven(server.url), await openProven(server.url, { colorScheme: "dark" })];
  const [firstMap, secondMap] = [await mapOf(first), await mapOf(second)];
  await firstMap.drag([10, 6], [10.5, 3.5]);
  await expect.poll(() => colourAt(second, secondMap.pixel([10.7, 3.3]))).toBe(PALETTES.dark.obstacle);
  await secondMap.click([1, 6]);
  await second.keyboard.press("Delete");
  await first.getByRole("button", { name: /post/ }).waitFor({ state: "detached" });
  await first.keyboard.press("Control+z");
  await expect.poll(() => held().obstacles).toEqual([YARD.obstacles[0]]);
});

test("a failure takes the path and its figures away, points at the place and offers the cure", async () => {
  const { server } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  await map.drag([9, 1], [9.5, 6]);
  await expectText(page, "Plan").toBe("No path");
  await expect.poll(() => page.getByRole("alert").innerText()).toMatch(/Waypoint 2 \(goal\) is inside obstacle crate/);
  await expect.poll(() => colourAt(page, map.pixel([10.5, 5]))).toBe(PALETTES.light.failure);
  expect(await page.getByRole("definition").count()).toBe(0);
  expect(await page.getByText("No path to plot").count()).toBe(3);
  await page
    .getByRole("tabpanel")
    .getByRole("button", { name: /goal/ })
    .getByRole("img", { name: "Failure" })
    .waitFor();
  await button(page, "Show me").click();
  const box = await labelled(page, "Map").boundingBox();
  expect((await mapOf(page)).pixel([9.5, 6])[0]).toBeCloseTo(box.x + box.width / 2, -1);
  await button(page, "Move it there").click();
  await expectText(page, "Plan").toBe("Proven clear");
});

test("a warning is shown on what it is about, and all the waypoints can be removed at once", async () => {
  const { server, held } = await serveScenario({ ...CORRIDOR, robot: {} });
  const page = await openProven(server.url);
  await button(page, "Remove all").click();
  await expect.poll(() => held().waypoints).toEqual([]);
  await button(page, "Undo").click();
  await expect.poll(() => held().waypoints).toHaveLength(2);
  await page.getByRole("tab", { name: /^Robot ?1$/ }).click();
  await expectText(page, "Robot").toMatch(/^The robot has no size/);
});

test("a lost server is plain to see, takes no edits, and is found again", async () => {
  const { server, file, held } = await serveScenario(YARD);
  const page = await openProven(server.url, { outage: true });
  const map = await mapOf(page);
  await map.drag([10, 6], [10.5, 3.5]);
  await expect.poll(() => held().obstacles[0]).not.toEqual(YARD.obstacles[0]);
  await server.stop("SIGKILL");
  await page.getByText(/Disconnected \d+ s ago, retrying/).waitFor();
  await expectText(page, "Plan").toBe("Out of date");
  await map.click([1, 6]);
  await page.keyboard.press("Delete");
  await page.getByText("There is no connection, so nothing can be edited.").waitFor();
  await Promise.all([page.waitForEvent("download"), button(page, "Save").click()]);

  const again = await serveProgram([file, "--port", new URL(server.url).port]);
  onTestFinished(() => again.stop());
  await expectText(page, "Plan").toBe("Proven clear");
  await expect.poll(() => colourAt(page, map.pixel([10.3, 6.3]))).toBe(PALETTES.light.obstacle);
  await expect.poll(() => held().obstacles).toEqual(YARD.obstacles);
});

test("a simulated robot drives live, can be replayed from a mark, and hands back to the preview", async () => {
  const events = [
    { time: 0.5, type: "obstacle.set", obstacle: { id: "box", circle: { center: [8, 0], radius: 0.3 } } },
  ];
  const { server } = await serveScenario({ ...CORRIDOR, events });
  const page = await openProven(server.url);
  await button(page, "Simulate").click();
  await expectText(page, "Mode").toBe("Live");
  await button(page, "Obstacle box set").press("Enter");
  await expectText(page, "Mode").toBe("Replay");
  await button(page, "Go live").click();
  await button(page, "End simulation").click();
  await expectText(page, "Mode").toBe("Preview");
});

test("a real robot locks editing, and each of several robots can be put on show", async () => {
  const robots = [
    {
      id: "tug",
      robot: { radius: 0.2 },
      waypoints: [
        [0, 1],
        [4, 1],
      ],
    },
  ];
  const { server, client } = await serveScenario({ ...CORRIDOR, robots });
  const page = await openProven(server.url);
  await labelled(page, "Robot on show").selectOption("tug");
  await expect.poll(() => page.getByRole("definition").first().innerText()).toBe("4.00 m");
  await client.send({ type: "pose", robotId: "tug", x: 0, y: 1, heading: 0, speed: 0 });
  await expectText(page, "Mode").toBe("Live");
  expect(await button(page, "Rectangle").isDisabled()).toBe(true);
  await button(page, "Unlock").click();
  await expect.poll(() => button(page, "Rectangle").isEnabled()).toBe(true);
});

test("the theme and the layers are remembered", async () => {
  const { server } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const method = page.getByRole("switch", { name: "Why this shape?" });
  expect(await method.isChecked()).toBe(true);
  await button(page, "Use the dark theme").click();
  await page.keyboard.press("m");
  await page.reload();
  await button(page, "Use the light theme").waitFor();
  expect(await method.isChecked()).toBe(false);
  await page.keyboard.press("?");
  await page.getByRole("dialog", { name: "Keys and gestures" }).waitFor();
});
