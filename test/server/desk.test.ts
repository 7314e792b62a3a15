import { expect, test } from "vitest";
import { parseScenario } from "../../src/model/parse.ts";
import { Desk } from "../../src/server/work.ts";
import { Planner } from "../../src/stream/planner.ts";

/** Robots on one line, all bound for x = 100. By this desk's clock, any plan is slow enough to break a round off. */
function fleetAt(places) {
  const robots = places.map((x) => ({ id: `at-${x}`, robot: { radius: 0.2 }, waypoints: [[100, 0]] }));
  const scenario = parseScenario({ robots });
  const start = new Planner(scenario).save();
  const saved = {
    ...start,
    robots: start.robots.map((robot, i) => (i > 0 ? { ...robot, pose: poseAt(places[i - 1]) } : robot)),
  };
  let time = 0;
  const desk = new Desk(new Planner(scenario, { saved }), () => (time += 100));
  const round = (messages = [], more = {}) => [
    ...desk.reportsOf({ edits: messages.map((message) => ({ message, asked: true })), views: [], ...more }),
  ];
  expect(planned(round([], { start: { scenario, saved } }))).toHaveLength(places.length + 1);
  return round;
}

const poseAt = (x) => ({ x, y: 0, heading: 0, speed: 0 });
const post = (x) => ({ type: "obstacle.set", obstacle: { id: `post-${x}`, circle: { center: [x, 0], radius: 0.3 } } });
const planned = (reports) => reports.filter(({ type }) => type === "plan").map(({ robotId }) => robotId);

test("the robot nearest to an obstacle is planned first, even if others were waiting", () => {
  const round = fleetAt([0, 20, 40]);
  const first = round([post(60)]);
  expect([planned(first), first.at(-1).pending]).toEqual([["at-40"], true]);
  expect(planned(round([post(3)]))).toEqual(["at-0"]);
  expect(planned(round())).toEqual(["at-20"]);
  const last = round();
  expect([planned(last), last.at(-1).pending]).toEqual([["default"], false]);
});

test("a robot that waits with a blocked path is told of no progress on it", () => {
  const round = fleetAt([0, 20, 40]);
  round([post(60)]);
  const reports = round([{ type: "pose", robotId: "at-0", ...poseAt(0.01) }]);
  expect(reports.map(({ type }) => type)).toEqual(["plan", "done"]);
  expect(planned([...reports, ...round()])).toEqual(["at-20", "at-0"]);
});

test("rounds are broken off only so many times in a row", () => {
  const round = fleetAt([0, 20, 40]);
  const rounds = Array.from({ length: 9 }, (_, i) => planned(round([post(45 + 5 * i)])));
  expect(rounds[0]).toEqual(["at-40"]);
  expect(rounds.flat()).toEqual(expect.arrayContaining(["at-0", "at-20", "default"]));
});

test("a new subscriber is sent no standing plan that is blocked", () => {
  const round = fleetAt([0, 20, 40]);
  const reports = round([post(60)], { views: [{ key: "", options: {}, fresh: true }] });
  expect(reports.filter(({ repeat }) => repeat)).toEqual([]);
  expect(planned(reports)).toHaveLength(4);
});
