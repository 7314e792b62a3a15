import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PALETTES } from "../../sim/draw/palette.ts";
import { OUTPUT_FORMATS } from "../../src/formats/write.ts";
import { pointAt } from "../../src/geometry/bezier.ts";
import { mapOf, PROGRAM } from "../support/browser.ts";
import { YARD } from "../support/yard.ts";
import {
  button,
  colourAt,
  drop,
  expectText,
  labelled,
  near,
  openPage,
  openProven,
  serveScenario,
} from "./dashboard-setup.ts";

/** A file's text and numbers in turn, without its timestamp. */
const partsOf = async (file: string) =>
  (await readFile(file, "utf8"))
    .replace(/"timestamp": ?"[^"]*"/, "")
    .split(/(-?\d+(?:\.\d+)?(?:e-\d+)?)/)
    .map((part, i) => (i % 2 ? Number(part) : part));

test("the path follows a waypoint while it is dragged", async () => {
  const { server, plan } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  const before = plan().length;
  await map.hold([9, 1], [11, 3]);
  await expect.poll(() => plan().spans.at(-1).points.at(-1)).toEqual([near(11), near(3)]);
  expect(plan().length).not.toBeCloseTo(before, 1);
  await expect.poll(() => page.getByRole("definition").first().innerText()).toBe(`${plan().length.toFixed(1)} m`);
  await expect.poll(() => colourAt(page, map.pixel(pointAt(plan().spans.at(-1), 0.5)))).not.toBe(PALETTES.light.ground);
  await page.mouse.up();
});

test("an obstacle dragged into a triangle raises the weight, and the triangle stays put", async () => {
  const { server, plan } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  await map.click([5, 6]);
  await expectText(page, "Weight").toBe("w 1");
  await expect.poll(() => plan().workings).toBeDefined();
  const { triangle } = plan().workings.triangles[0];
  const weight = async () => Number((await labelled(page, "Weight").innerText()).slice(2));
  await map.hold([1, 6], [5, 3.55]);
  await expect.poll(weight).toBeGreaterThan(1.05);
  await map.hover([5, 3.8]);
  await expect.poll(weight).toBeGreaterThan(1.25);
  await page.mouse.up();
  await expect.poll(() => plan().workings.triangles).toMatchObject([{ triangle, preferred: 1 }]);
  await expectText(page, "Method").toMatch(
    /Raised from 1 to 1\.\d+ to clear post\.[\s\S]*4 of 9 segments, 1 in the triangle/,
  );
  await expectText(page, "Method").toMatch(/post\s+set the weight/);
});

test("what is drawn can be undone and redone", async () => {
  const { server, held } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  const ids = () => held().obstacles.map(({ id }) => id);
  const inside = () => colourAt(page, map.pixel([10.6, 3.3]));
  await page.keyboard.press("r");
  await map.drag([10, 3], [11, 4]);
  await expect.poll(inside).toBe(PALETTES.light.obstacle);
  await page.keyboard.press("p");
  for (const corner of [
    [7, 6],
    [8, 6],
    [8, 7],
  ] as const)
    await map.click(corner);
  await page.keyboard.press("Enter");
  await expect.poll(ids).toEqual(["crate", "post", "rectangle-1", "polygon-1"]);
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await expect.poll(ids).toEqual(["crate", "post"]);
  await expect.poll(inside).toBe(PALETTES.light.ground);
  await page.keyboard.press("Control+Shift+z");
  await expect.poll(ids).toEqual(["crate", "post", "rectangle-1"]);
});

test("values are typed and stepped, and a refusal is shown beside its field", async () => {
  const { server, held } = await serveScenario(YARD);
  const page = await openProven(server.url);
  await page.getByRole("tabpanel").getByRole("button", { name: /goal/ }).click();
  await labelled(page, "Heading").fill("-45");
  await page.keyboard.press("Enter");
  await labelled(page, "y").press("ArrowUp");
  await expect
    .poll(() => held().waypoints[2])
    .toEqual({ id: "goal", x: 9, y: 1.1, heading: expect.closeTo(-Math.PI / 4) });
  await page.getByRole("tab", { name: "Robot" }).click();
  await labelled(page, "Curve").selectOption("Hybrid");
  await page.getByRole("switch", { name: "Fairing" }).click();
  await page.getByRole("textbox", { name: "Speed", exact: true }).fill("0");
  await page.keyboard.press("Enter");
  await expect.poll(() => page.getByRole("tabpanel").getByRole("alert").innerText()).toMatch(/maxSpeed/);
  await expect.poll(held).toMatchObject({ curve: "hybrid", fairing: true });
  expect(held().robot).toEqual(YARD.robot);
});

test("dropped files open, a bad one changes nothing, and names stay text", async () => {
  const { server, held } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const name = "<b id=injected>dock</b>";
  await drop(page, { "tour.yaml": `name: "${name}"\nwaypoints: [[1, 1], {id: "${name}", x: 3, y: 1}]\n` });
  await page.getByRole("tabpanel").getByText(name).waitFor();
  expect(await page.locator("#injected").count()).toBe(0);
  await drop(page, {
    "floor.pgm": "P2 2 2 255 0 255 255 255\n",
    "floor.yaml":
      "image: floor.pgm\nresolution: 2\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n",
  });
  await expect.poll(held).toMatchObject({ map: { runs: [2, 1, 1] }, waypoints: [{ x: 1 }, { x: 3 }] });
  await page.getByRole("tab", { name: "Messages" }).click();
  await expectText(page, "Messages").toMatch(/2 × 2 cells/);
  const map = await mapOf(page);
  await expect.poll(() => colourAt(page, map.pixel([0.7, 3.2]))).toBe(PALETTES.light.obstacle);
  const before = held();
  await drop(page, { "typo.json": '{"waypoints": [[0, 0]], "robto": {}}' });
  await expect.poll(() => page.getByRole("alert").innerText()).toMatch(/typo\.json.*robto/);
  expect(held()).toEqual(before);
});

test("a dropped drawing can be read again with other layers and units", async () => {
  const { server, held } = await serveScenario(YARD);
  const page = await openProven(server.url);
  const line = (layer: string, y: number) => [0, "LINE", 8, layer, 10, 0, 20, y, 11, 300, 21, y];
  const codes = [0, "SECTION", 2, "ENTITIES", ...line("walls", 900), ...line("notes", 1200), 0, "ENDSEC", 0, "EOF"];
  await drop(page, { "hall.dxf": `${codes.join("\n")}\n` });
  await button(page, "Files…").click();
  await page.getByRole("checkbox", { name: "notes" }).uncheck();
  await labelled(page, "Units").selectOption("cm");
  await button(page, "Read again").click();
  await expect
    .poll(() => held().obstacles)
    .toMatchObject([
      {
        polyline: [
          [0, 9],
          [3, 9],
        ],
      },
    ]);
});

test("a saved file plans the same from the command line, and every export downloads", async () => {
  const { server, folder, held, plan } = await serveScenario({ ...YARD, origin: { lat: 48, lon: 11 } });
  const page = await openProven(server.url);
  await page.mouse.dblclick(...(await mapOf(page)).pixel([11, 3]));
  await expect.poll(() => plan().waypoints).toHaveLength(4);
  const download = async (start: () => Promise<unknown>) => {
    const [file] = await Promise.all([page.waitForEvent("download"), start()]);
    await file.saveAs(join(folder, "downloads", file.suggestedFilename()));
    return join(folder, "downloads", file.suggestedFilename());
  };
  const saved = await download(() => page.keyboard.press("Control+s"));
  expect(JSON.parse(await readFile(saved, "utf8"))).toEqual(held());
  const planned = JSON.parse(String(execFileSync(process.execPath, [PROGRAM, "plan", saved, "--json"])));
  expect(planned.spans).toEqual(plan().spans);

  await expect.poll(() => page.getByRole("definition").first().innerText()).toBe(`${planned.length.toFixed(1)} m`);
  for (const { title, endings } of Object.values(OUTPUT_FORMATS)) {
    await button(page, "Export").click();
    const exported = await download(() => page.getByRole("menuitem", { name: title }).click());
    const written = join(folder, `written${endings[0]}`);
    execFileSync(process.execPath, [PROGRAM, "plan", saved, "-o", written]);
    expect(exported.endsWith(endings[0])).toBe(true);
    // The browser's sines may differ from Node's in the last digits.
    const loosely = (part) => (typeof part === "number" ? expect.closeTo(part, 3) : part);
    expect(await partsOf(exported), title).toEqual((await partsOf(written)).map(loosely));
  }
});

test("an empty server offers the bundled scenarios, and one click opens the method's", async () => {
  const { server, held, client } = await serveScenario({});
  const page = await openPage(server.url);
  await page.getByRole("dialog").getByText("Come and go", { exact: true }).waitFor();
  await button(page, "Close").click();
  await client.send({ type: "simulate", running: true });
  await expectText(page, "Mode").toBe("Live");
  await button(page, "Try it: bend a curve").click();
  await expectText(page, "Plan").toBe("Proven clear");
  await expectText(page, "Mode").toBe("Preview");
  await expect.poll(() => held().fairing).toBe(false);
  await page.locator(".u-over").first().waitFor();
  await button(page, "Next span").click();
  await expectText(page, "Weight").toMatch(/^w \d/);
});
