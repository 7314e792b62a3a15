// Runs the tests' stand-in for rosbridge, for trying `fairway ros` on a machine without ROS. --robot adds their toy robot.
import { RosbridgeStandIn } from "../test/support/rosbridge.ts";
import { ToyRobot } from "../test/support/toy-robot.ts";

const url = await new RosbridgeStandIn("ros2jazzy").listen(Number(process.argv[2] ?? 9090));
console.log(`Listening at ${url}`);
if (process.argv.includes("--robot")) new ToyRobot(url);
