import { expect, onTestFinished, test } from "vitest";
import { RosbridgeStandIn } from "../support/rosbridge.ts";
import { launch, launchBridge } from "./programs.ts";

test.each(["ros1", "ros2humble"])(
  "fairway ros takes the example robot to its goal, in the dialect %s",
  async (dialect) => {
    const standIn = new RosbridgeStandIn(dialect);
    const url = await standIn.listen();
    onTestFinished(() => standIn.close());
    const bridge = await launchBridge(["ros", "--url", url, "--radius", "0.25", "--quiet-after", "1"]);
    const robot = launch(process.execPath, ["--import", "tsx", "examples/ros-robot.ts", url]);
    await robot.says("The robot has arrived.");
    await expect.poll(() => bridge.robot().pose).toMatchObject({ x: 5, y: 1, speed: 0 });
    expect((await fetch(bridge.url)).headers.get("content-type")).toContain("text/html");
    expect(await bridge.stop()).toBe(0);
    await robot.says("Fairway has stopped.");
    expect(standIn.faults).toEqual([]);
  },
);
