import { expect, test } from "vitest";
import { openFiles } from "../../sim/files/open.ts";
import { openScenario } from "../../sim/state/commands.ts";
import { EMPTY_SCENARIO } from "../../src/model/scenario.ts";
import { openDashboard } from "../support/dashboard.ts";
import { until } from "../support/until.ts";

const POST = { id: "post", circle: { center: [2, 2], radius: 1 } };

/** A page whose new scenario has yet to be answered. */
async function withScenarioUnderWay() {
  const { dashboard, server } = await openDashboard();
  const [{ accept }, held] = [server, []];
  server.accept = (message) => held.push(message);
  void dashboard.editor.replace({ ...EMPTY_SCENARIO, obstacles: [POST] }, []);
  const answer = async () => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    server.accept = accept;
    for (const message of held) accept(message);
  };
  return { dashboard, server, answer };
}

test("a file is opened over a scenario that is still on its way to the server", async () => {
  const { dashboard, server, answer } = await withScenarioUnderWay();
  await import("../../src/formats/read.ts");
  await Promise.all([openFiles(dashboard, [new File(["x,y\n0,0\n5,0\n"], "tour.csv")], true), answer()]);
  expect(server.scenario).toMatchObject({ obstacles: [POST], waypoints: [{ x: 0 }, { x: 5 }] });
});

test("a scenario that was made before it had arrived does not replace it unasked", async () => {
  const { dashboard, server, answer } = await withScenarioUnderWay();
  void openScenario(dashboard, EMPTY_SCENARIO);
  await answer();
  await until(() => dashboard.view.question.value);
  expect(server.scenario.obstacles).toMatchObject([POST]);
});
