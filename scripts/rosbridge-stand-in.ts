// Runs the tests' stand-in for rosbridge, for trying `fairway ros` on a machine without ROS.
import { RosbridgeStandIn } from "../test/support/rosbridge.ts";

console.log(`Listening at ${await new RosbridgeStandIn("ros2jazzy").listen(Number(process.argv[2] ?? 9090))}`);
