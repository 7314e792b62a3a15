import { expect, test } from "vitest";
import { Planner } from "../../src/stream/planner.ts";
import { pose, post, scenarioOf, set } from "../support/live.ts";

const UNIX = 1.8e9;
const scenario = { waypoints: [[20, 0]], robots: [{ id: "b" }] };
const from = (robotId, time) => ({ ...pose(0, 0), robotId, time });

/** The clock after each message, or the code that it was refused with. Each comes at its `arrival`. */
function readings(...messages) {
  let now = 0;
  const planner = new Planner(scenarioOf(scenario), { now: () => now });
  return messages.map(({ arrival = now, ...message }) => {
    now = arrival;
    const { clock, revision } = planner.state;
    const { error } = planner.send(message);
    if (error) expect([planner.state.clock, planner.revision]).toEqual([clock, revision]);
    return error?.code ?? planner.state.clock.now;
  });
}

test("the clock is the time of arrival until a stamp comes, then the latest stamp, until a new scenario", () => {
  const messages = [
    { ...pose(0, 0), arrival: 7 },
    from("b", UNIX),
    { ...pose(0, 0), arrival: 9 },
    { ...set(post("crate", 5, 5, 1)), time: UNIX + 2 },
    from("b", UNIX + 1),
    { type: "scenario.set", scenario },
    from("b", 3),
  ];
  expect(readings(...messages)).toEqual([7, UNIX, UNIX, UNIX + 2, UNIX + 2, 9, 3]);
});

test.each([
  ["another epoch", 10, UNIX],
  ["an earlier epoch", UNIX, 10],
  ["another time zone", UNIX, UNIX + 3600],
  ["milliseconds", UNIX, UNIX * 1000],
])("a stamp in %s is refused, and changes nothing", (_, time, wild) => {
  const messages = [from("default", time), from("b", wild), from("default", time + 1)];
  expect(readings(...messages)).toEqual([time, "invalid-input", time + 1]);
});

test("stamps may move on by as long as everyone was silent, even after a stale one", () => {
  const messages = [from("default", 0), from("b", 1), { ...from("b", 2), arrival: 9000 }, from("default", 9000)];
  expect(readings(...messages)).toEqual([0, 1, 2, 9000]);
});

test("a lone sender may skip and restart, but not change its epoch", () => {
  expect(readings(...[0, 5000, UNIX, 4].map((time) => from("b", time)))).toEqual([0, 5000, "invalid-input", 4]);
});

test("a pose that a later one has overtaken does not move the robot back", () => {
  const planner = new Planner(scenarioOf(scenario));
  const distanceAt = (x, time) => planner.send({ ...pose(x, 0, 0, 1), time }).distance;
  distanceAt(0, 10);
  expect([distanceAt(2, 12), distanceAt(1.9, 11.9), distanceAt(3, 0)]).toEqual([2, 2, 3].map((x) => expect.closeTo(x)));
});
