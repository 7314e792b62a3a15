import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { parseScenario } from "../../src/model/parse.ts";
import { mapOf } from "../support/browser.ts";
import { DOCKYARD } from "../support/yard.ts";
import { button, drop, labelled, near, openProven, serveScenario } from "./dashboard-setup.ts";

test("a site is drawn, named, visited and saved, and one level of another is opened", async () => {
  const { server, held, plan } = await serveScenario(DOCKYARD);
  const page = await openProven(server.url);
  const map = await mapOf(page);
  const type = async (label: string, text: string) => {
    await labelled(page, label).fill(text);
    await page.keyboard.press("Enter");
  };

  await page.keyboard.press("s");
  await map.drag([2, 6], [1, 6]);
  await type("Name", "charger");
  await expect.poll(() => held().stations.map(({ id }) => id)).toEqual(["dock", "charger"]);
  await button(page, "Add to the waypoints").click();
  await expect.poll(() => plan().waypoints?.at(-1).id).toBe("charger");

  await page.keyboard.press("n");
  await map.drag([7.05, 5.05], [2.05, 6.05]);
  await page.getByRole("switch", { name: "One way" }).click();
  const { x, y } = held().stations[1];
  await expect
    .poll(() => held().lanes[2])
    .toEqual({
      id: "lane-1",
      points: [
        [7, 5],
        [x, y],
      ],
      oneWay: true,
    });

  await page.keyboard.press("z");
  await labelled(page, "Kind of zone").selectOption("Costly");
  await map.drag([8, 2], [11, 3]);
  await expect.poll(() => labelled(page, "Speed limit").inputValue()).toBe("");
  await type("Cost", "");
  await page.getByText("A zone needs a rule").waitFor();
  await type("One way, toward", "90");
  await expect.poll(() => held().zones).toMatchObject([{ cost: 3, direction: near(Math.PI / 2) }]);

  await labelled(page, "Use lanes").selectOption("Never");
  await map.click([9, 6]);
  await page.getByText("Leg, wait and departure").click();
  expect(await labelled(page, "Wait").getAttribute("placeholder")).toBe("2");
  await type("Wait", "5");
  await labelled(page, "Leg to here").selectOption("Follow");
  await expect.poll(() => held().waypoints[1]).toMatchObject({ station: "dock", wait: 5, leg: "follow" });
  expect([held().useLanes, held().stations[0].wait]).toEqual(["never", 2]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  expect(parseScenario(JSON.parse(await readFile(await download.path(), "utf8")))).toEqual(held());

  const level = (name: string) => ({
    vertices: [
      [0, 0, { name }],
      [4, 0, {}],
    ],
    lanes: [[0, 1, {}]],
  });
  await drop(page, {
    "graph.yaml": JSON.stringify({ building_name: "b", levels: { L1: level("hall"), L2: level("loft") } }),
  });
  await button(page, "Files…").click();
  await labelled(page, "Level").selectOption("L2");
  await button(page, "Read again").click();
  await expect.poll(() => held().stations.map(({ id }) => id)).toEqual(["loft"]);
});
