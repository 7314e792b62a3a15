import { describe, expect, it } from "vitest";
import { createPlanner, parseScenario, plan } from "../../src/index.ts";
import { pose } from "../support/live.ts";

const stations = [
  { id: "home", x: 0, y: 0 },
  { id: "dock", x: 8, y: 2, heading: "90deg", approach: 1, actions: [{ actionType: "pick" }] },
];
const site = { stations, waypoints: ["home", { station: "dock", approach: 1, wait: 2 }] };
const moved = { type: "station.set", station: { id: "dock", x: 9, y: 5, approach: 3 } };

describe("stations", () => {
  it("lend their keys and their names to waypoints", () => {
    const { waypoints } = plan({ stations, waypoints: ["home", "dock", "home"] });
    expect(waypoints.map(({ id }) => id)).toEqual(["home", "dock", "home-2"]);
    expect(waypoints[1].actions).toEqual([{ actionType: "pick" }]);
    expect(parseScenario(site).waypoints[1]).toMatchObject({ x: 8, y: 2, heading: Math.PI / 2, wait: 2 });
  });

  it("are followed after a second parse, but for the keys that a waypoint overrides", () => {
    const stored = JSON.parse(JSON.stringify(parseScenario(site)));
    expect(parseScenario(stored)).toEqual(stored);
    const planner = createPlanner(stored);
    planner.send(moved);
    expect(planner.scenario.waypoints[1]).toEqual({
      id: "dock",
      station: "dock",
      x: 9,
      y: 5,
      approach: 1,
      wait: 2,
      inherited: ["x", "y"],
    });
  });

  it("replan every robot that is bound for one that moves", () => {
    const planner = createPlanner({
      stations,
      waypoints: [
        [0, 9],
        [5, 9],
      ],
      robots: [{ id: "b", waypoints: ["dock"] }],
    });
    planner.send({ ...pose(0, 0), robotId: "b" });
    planner.send(pose(0, 9));
    const [other] = planner.send(moved).others;
    expect([other.robotId, other.plan.spans.at(-1).points.at(-1)]).toEqual(["b", [9, 5]]);
  });

  it("stay while an event names them, unless an event removes them", () => {
    const visit = { time: 1, type: "waypoints.set", waypoints: ["dock"] };
    const removal = { type: "station.remove", id: "dock" };
    expect(createPlanner({ stations, events: [visit] }).send(removal).error.message).toContain("the event at 1 s");
    const scripted = createPlanner({ stations, events: [visit, { time: 9, ...removal }] });
    scripted.send(removal);
    expect(scripted.scenario.stations).toEqual([stations[0]]);
  });

  it("refuse an unknown name with the nearest, and the removal of one in use", () => {
    const planner = createPlanner(site);
    expect(plan({ stations, waypoints: ["dokc"] }).error.message).toContain('Did you mean "dock"?');
    expect(planner.send({ type: "waypoint.set", waypoint: { station: "hom" } }).error.message).toContain('"home"?');
    expect(planner.send({ type: "station.remove", id: "dock" }).error.message).toContain("in use");
    planner.send({ type: "waypoints.set", waypoints: ["home"] });
    planner.send({ type: "station.remove", id: "dock" });
    expect(planner.scenario.stations).toEqual([stations[0]]);
  });
});
