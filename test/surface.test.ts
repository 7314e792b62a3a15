// What is listed here is a promise to users: add to it, and take nothing away.
import { readFileSync } from "node:fs";
import { firstValueFrom, of } from "rxjs";
import { expect, test } from "vitest";
import { COMMANDS } from "../src/cli/program.ts";
import * as client from "../src/client/index.ts";
import * as control from "../src/control/index.ts";
import * as curves from "../src/curves/index.ts";
import * as main from "../src/index.ts";
import * as node from "../src/node.ts";
import FIRST from "./fixtures/version-1-surface.json" with { type: "json" };
import { runCli } from "./support/cli.ts";

/** The snapshots can be written anew. What version 1.0 had cannot. */
const lostOf = (first, names) =>
  Object.keys(first).flatMap((key) => first[key].split(" ").filter((name) => !names[key].split(" ").includes(name)));

test("the package's exports", async () => {
  const names = (entry) => Object.keys(entry).sort().join(" ");
  const exported = {
    main: names(main),
    node: names(node),
    client: names(client),
    control: names(control),
    curves: names(curves),
  };
  expect(lostOf(FIRST.exports, exported)).toEqual([]);
  expect(exported).toMatchInlineSnapshot(`
    {
      "client": "connect",
      "control": "createFollower createSampler followPlans",
      "curves": "circularLeg circularSpline classifyConic conicNurbs countOsculatingSpans hybridLeg hybridSpline inflectionsOf osculatingCubic osculatingLeg osculatingSpans osculatingSpline tensionBSpline tensionSpan tensionSpline weightByCrossRatio weightThrough weightTouching",
      "main": "checkPath createPlanner isFailure parseScenario plan planLatest planPaths",
      "node": "loadScenario serve",
    }
  `);
});

test("the commands' flags, each command with an example", async () => {
  const flags = {};
  for (const name of Object.keys(COMMANDS)) {
    const { code, stdout } = await runCli([name, "--help"]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(new RegExp(`Examples?:\\n.*fairway ${name}`))]);
    flags[name] = stdout
      .match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)
      .sort()
      .join(" ");
  }
  expect(lostOf(FIRST.flags, flags)).toEqual([]);
  expect(flags).toMatchInlineSnapshot(`
    {
      "check": "--base --fleet --help --json --layers --level --map --multiplier --polygons --radius --speed-unit --units",
      "convert": "--base --cover --curve --fleet --format --help --layers --level --map --multiplier --polygons --radius --speed-unit --tolerance --units --visit --waypoints",
      "plan": "--base --cover --curve --dt --fleet --format --help --json --layers --level --map --multiplier --output --polygons --radius --robot --set --speed-unit --tolerance --units --visit --waypoints",
      "replay": "--base --cover --curve --fleet --frames --help --jitter --json --lag --layers --level --map --multiplier --noise --polygons --radius --seed --speed-unit --tolerance --units --visit --waypoints",
      "ros": "--allow-origin --base --base-frame --cmd-vel --cmd-vel-delay --cmd-vel-stamped --cover --curve --fleet --follow-path --frame --goal-topic --help --host --layers --level --map --map-topic --multiplier --namespaces --null-clears --obstacle-topic --odom-topic --path-topic --polygons --port --pose-topic --quiet-after --radius --record --record-keep --scan-topic --speed-unit --status-topic --tf-static-topic --tf-topic --tolerance --units --url --visit --waypoints --waypoints-topic --workers",
      "serve": "--allow-origin --base --cover --curve --fleet --frames --help --host --jitter --lag --layers --level --loop --map --multiplier --noise --polygons --port --radius --record --record-keep --seed --simulate --speed-unit --tolerance --units --visit --waypoints --workers",
      "stream": "--base --cover --curve --dt --fleet --help --layers --level --map --multiplier --polygons --radius --speed-unit --tolerance --units --visit --waypoints",
      "vda5050": "--allow-origin --base --broker --cover --curve --fleet --help --host --layers --level --map --map-id --multiplier --polygons --port --prefix --radius --record --record-keep --speed-unit --straight --tolerance --traffic --units --vehicle --visit --waypoints --workers",
    }
  `);
});

test("the library plans a scenario as it is typed, and refuses a bad one as a value", async () => {
  const { plan } = main;
  expect(plan({ waypoints: [[0, 0], { x: 4, y: 0, heading: "0deg" }] }, { dt: 1 })).toMatchObject({
    length: 4,
    duration: expect.closeTo(5),
  });
  expect(
    [plan({}), plan({ waypoints: [[0, 0]] }, { dt: 0 }), plan("file.json")].map(({ error }) => error.code),
  ).toEqual(Array(3).fill("invalid-input"));
});

test("a reusable planner has these members, and keeps what it is sent", () => {
  const planner = main.createPlanner({ robot: { radius: 0.3 } });
  expect(Object.keys(planner).sort()).toEqual(["idle", "plan", "revision", "scenario", "send"]);
  expect(
    planner.send({
      type: "waypoints.set",
      waypoints: [
        [0, 0],
        [3, 4],
      ],
    }).plan.length,
  ).toBeCloseTo(5);
  expect([planner.revision, planner.scenario.waypoints.length, planner.plan().status]).toEqual([1, 2, "ok"]);
  expect(planner.plan("nobody").error.code).toBe("invalid-input");
  expect(main.createPlanner({ robot: { radius: -1 } }).error.code).toBe("invalid-input");
});

test.each([
  [{ DT: 1 }, /no option "DT"/],
  [{ dt: "0.1" }, /dt should be a number/],
  [{ explain: 1 }, /true or false/],
  [0.1, /should be an object/],
  [null, /should be an object/],
])("the options %j are refused by every call that takes them", async (options, words) => {
  const scenario = { waypoints: [[0, 0]] };
  const message = { type: "robot.set", robot: { radius: 1 }, ref: 7 };
  const planner = main.createPlanner(scenario);
  expect(main.plan(scenario, options).error.message).toMatch(words);
  expect(planner.plan(undefined, options).error.message).toMatch(words);
  expect(planner.send(message, options)).toMatchObject({ type: "error", ref: 7 });
  expect(planner.revision).toBe(0);
  await expect(firstValueFrom(of(message).pipe(main.planPaths(scenario, options)))).rejects.toThrow(words);
});

test("a plan of version 1.0 opens as a path, and is proven in its scenario", async () => {
  const files = ["scenario", "plan"].map((name) => `test/fixtures/version-1/${name}.json`);
  const { length } = JSON.parse(readFileSync(files[1], "utf8"));
  const { stdout } = await runCli(["check", ...files, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ clear: true, length: expect.closeTo(length) });
});
