import { expect, onTestFinished, test, vi } from "vitest";
import { CmdVel } from "../../src/bridges/ros/cmd-vel.ts";
import { Locator } from "../../src/bridges/ros/locator.ts";
import { plan } from "../../src/index.ts";

test("a robot that was moving when the connection dropped gets zeros on the next, and one never moved gets none", () => {
  const line = plan({
    waypoints: [
      [0, 0],
      [10, 0],
    ],
  });
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [locator, speeds] = [new Locator({ frame: "map" }), []];
  const mover = new CmdVel({
    client: {},
    robotId: "default",
    problems: { set() {} },
    delay: 0,
    locator: () => locator,
    mayDrive: () => true,
    publish: ({ linear }) => speeds.push(linear.x),
  });
  const sentIn = (milliseconds) => {
    vi.advanceTimersByTime(milliseconds);
    return speeds.splice(0);
  };
  mover.reconnect();
  expect(sentIn(100)).toEqual([]);
  mover.located({ x: 0, y: 0, heading: 0, speed: 0 });
  mover.heard({ type: "plan", robotId: "default", planId: 1, plan: line });
  expect(sentIn(100).at(-1)).toBeGreaterThan(0);
  sentIn(3000);
  expect(sentIn(100)).toEqual([]);
  mover.reconnect();
  expect(sentIn(100)).toEqual([0, 0]);
});
