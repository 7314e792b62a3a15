// The main flow in Firefox. Playwright drives only a build of its own, so this is Puppeteer, over WebDriver BiDi.
import { launch } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { connect } from "../../src/client/client.ts";
import { programAmong, serveProgram } from "../support/browser.ts";

test("in Firefox a tour is drawn, proven, blocked, mended, driven and replayed", async () => {
  const server = await serveProgram([]);
  const client = connect(server.url);
  onTestFinished(() => {
    client.close();
    return server.stop();
  });
  await client.ready();
  const obstacles = [{ id: "post", circle: { center: [6, 4], radius: 1 } }];
  const boundary = [
    [0, 0],
    [12, 0],
    [12, 8],
    [0, 8],
  ];
  await client.send({ type: "scenario.set", scenario: { robot: { radius: 0.3, maxSpeed: 3 }, boundary, obstacles } });
  const executablePath = programAmong(["firefox-esr", "firefox"], "FAIRWAY_FIREFOX");
  const browser = await launch({
    browser: "firefox",
    executablePath,
    timeout: 120_000,
    defaultViewport: { width: 1280, height: 800 },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const faults: unknown[] = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error));
  await page.goto(server.url);
  const labelled = (label: string) => `[aria-label="${label}"]`;
  const expectText = (label: string) =>
    expect.poll(() => page.$eval(labelled(label), (element) => element.textContent));
  const press = async (label: string) => (await page.waitForSelector(`button${labelled(label)}`)).click();

  await expectText("Plan").toBe("No waypoints");
  const { x, y, width, height } = await (await page.$(labelled("Map"))).boundingBox();
  const [start, post, goal] = [-250, 0, 250].map((right) => [x + width / 2 + right, y + height / 2] as const);
  for (const place of [start, goal]) await page.mouse.click(...place, { count: 2 });
  await expectText("Plan").toBe("Proven clear");
  await page.waitForSelector(".u-over");
  expect(client.state.scenario.waypoints.map((waypoint) => Math.round(waypoint.y))).toEqual([4, 4]);

  await page.mouse.move(...post);
  await page.mouse.down();
  await page.mouse.move(...goal, { steps: 4 });
  await page.mouse.up();
  await expectText("Plan").toBe("No path");
  await press("Undo");
  await expectText("Plan").toBe("Proven clear");

  await press("Simulate");
  await expectText("Plan").toBe("Arrived");
  await press("To the start");
  await expectText("Mode").toBe("Replay");
  await expectText("Plan").not.toBe("Arrived");
  expect(faults).toEqual([]);
});
