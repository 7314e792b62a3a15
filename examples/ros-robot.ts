// A toy robot on the ROS side of rosbridge. It publishes a map, its pose and a goal, and drives the path on /plan.
// Usage: npx tsx examples/ros-robot.ts [ws://127.0.0.1:9090]
import { Ros, Topic } from "roslib";

interface Pose {
  position: { x: number; y: number };
  orientation: { z: number; w: number };
}

const ros = new Ros({ url: process.argv[2] ?? "ws://127.0.0.1:9090" });
const topic = <Message>(name: string, messageType: string) =>
  new Topic<Message>({ ros, name, messageType, latch: true });
const header = { frame_id: "map" };
const facingEast = (x: number, y: number): Pose => ({ position: { x, y }, orientation: { z: 0, w: 1 } });

// A room of 6 by 4 m, with a wall across most of its middle.
const [width, height] = [60, 40];
const data = Array.from({ length: width * height }, (_, cell) => (cell % width === 30 && cell < 25 * width ? 100 : 0));
const info = { resolution: 0.1, width, height, origin: facingEast(0, 0) };
topic("/map", "nav_msgs/OccupancyGrid").publish({ header, info, data });
topic("/goal_pose", "geometry_msgs/PoseStamped").publish({ header, pose: facingEast(5, 1) });

let pose = facingEast(1, 1);
let ahead: Pose[] = [];
topic<{ poses: { pose: Pose }[] }>("/plan", "nav_msgs/Path").subscribe(({ poses }) => {
  ahead = poses.map((stamped) => stamped.pose);
});
topic<{ data: string }>("/fairway/status", "std_msgs/String").subscribe(({ data: status }) => {
  console.log(JSON.parse(status).message);
});

const location = topic("/amcl_pose", "geometry_msgs/PoseWithCovarianceStamped");
const odometry = topic("/odom", "nav_msgs/Odometry");
const STEP_SECONDS = 0.1;
setInterval(() => {
  const from = pose.position;
  pose = ahead.shift() ?? pose;
  const speed = Math.hypot(pose.position.x - from.x, pose.position.y - from.y) / STEP_SECONDS;
  location.publish({ header, pose: { pose } });
  odometry.publish({ header: { frame_id: "odom" }, twist: { twist: { linear: { x: speed } } } });
}, STEP_SECONDS * 1000);
