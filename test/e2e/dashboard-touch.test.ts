import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { mapOf, nextFrame } from "../support/browser.ts";
import { YARD } from "../support/yard.ts";
import { button, expectText, labelled, near, openProven, serveScenario } from "./dashboard-setup.ts";

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true };

/** The controls on show that are too small for a finger. The timeline's marks are reached through its slider. */
const smallTargets = (page: Page) =>
  page.locator("button:not(.mark), select, summary, .entry, .layer").evaluateAll((controls) =>
    controls
      .filter((control) => {
        const { width, height } = control.getBoundingClientRect();
        return width > 0 && Math.min(width, height) < 43.9;
      })
      .map((control) => control.outerHTML),
  );

test("on a phone a finger drags, a long press opens the menu, and the panels are a sheet", async () => {
  const { server, held } = await serveScenario(YARD);
  const page = await openProven(server.url, PHONE);
  const map = await mapOf(page);
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...places) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints: places.map(map.pixel).map(([x, y]) => ({ x, y })) });
  // A machine that stalls between the press and the move makes a long press of it, and the finger tries again.
  do {
    await Promise.all([touch("touchStart", [10, 6]), touch("touchMove", [10, 4])]);
    await touch("touchEnd");
    await nextFrame(page);
  } while (await page.getByRole("menu").isVisible());
  await expect.poll(() => held().obstacles[0].polygon[0]).toEqual([near(9), near(3)]);
  await touch("touchStart", [1, 6]);
  await page.getByRole("menu").waitFor();
  await touch("touchEnd");
  await page.getByRole("menuitem", { name: "Delete post" }).tap();
  await expect.poll(() => held().obstacles).toHaveLength(1);
  await page.getByRole("tab", { name: "Plots" }).tap();
  await expectText(page, "Speed").toBe("0.00 m/s");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
});

test("on a phone every target is 44 pixels, and a tap near a mark of the timeline goes to it", async () => {
  const { server, plan } = await serveScenario(YARD);
  const page = await openProven(server.url, PHONE);
  for (const tab of await page.getByRole("tab").all()) {
    await tab.tap();
    expect(await smallTargets(page)).toEqual([]);
  }
  const [mark, slider] = [
    await button(page, "Waypoint bend").boundingBox(),
    await labelled(page, "Time").boundingBox(),
  ];
  await page.touchscreen.tap(mark.x + mark.width / 2 + 18, slider.y + slider.height - 4);
  await expectText(page, "Clock").toBe(`${plan().waypoints[1].time.toFixed(1)} / ${plan().duration.toFixed(1)} s`);
});

test("a fleet's tabs all fit a small phone", async () => {
  const { server } = await serveScenario({ ...YARD, robots: [{ id: "second" }] });
  const page = await openProven(server.url, { ...PHONE, viewport: { width: 320, height: 640 } });
  const { x, width } = await page.getByRole("tab", { name: "Messages" }).boundingBox();
  expect(await page.getByRole("tab").count()).toBe(8);
  expect(x + width).toBeLessThanOrEqual(320);
});
