// A robot on the ROS side of rosbridge, with only /map, /tf, /odom, /scan and cmd_vel. It is as awkward as a
// real one: its clock is not the wall's, its odometry's frame is turned, and its laser is off centre and upside down.
import { Ros, Topic } from "roslib";

const STEP = 0.025;
const ODOM = { x: 0.7, y: -0.4, heading: 0.6 };
const LASER = { ahead: 0.1, beams: 360, range: 3.5 };
/** In m/s² and seconds. */
const [EFFORT, MOTOR] = [1.5, 0.05];

/** A room of 6 by 4 m. The box is not on the map. */
const [WIDTH, HEIGHT] = [60, 40];
export const BOX = { x: 3, y: 2, half: 0.3 };

const turned = (heading) => ({ x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) });
export const poseAt = (x, y, heading = 0) => ({ position: { x, y, z: 0 }, orientation: turned(heading) });
export const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

export const gapToBox = ({ x, y }) =>
  Math.hypot(Math.max(0, Math.abs(x - BOX.x) - BOX.half), Math.max(0, Math.abs(y - BOX.y) - BOX.half));

function rangeFrom(x, y, angle) {
  for (let range = 0; range < LASER.range; ) {
    const at = { x: x + range * Math.cos(angle), y: y + range * Math.sin(angle) };
    const gap = Math.min(gapToBox(at), at.x - 0.1, 5.9 - at.x, at.y - 0.1, 3.9 - at.y);
    if (gap < 0.003) return range;
    range += gap;
  }
  return null;
}

export class ToyRobot {
  pose;
  speed = 0;
  sideSpeed = 0;
  turnRate = 0;
  time = 1000;
  /** It obeys this for ever: it has no watchdog. */
  command = { speed: 0, turnRate: 0 };
  /** Topics that say nothing for now, or "localiser". */
  readonly muted = new Set();
  readonly trail = [];
  status;
  /** Is called at each step. */
  controller = () => {};
  readonly #ros;
  readonly #prefix;
  readonly #isRos1;
  readonly #topics = new Map();
  readonly #clock;
  readonly #timer;
  #steps = 0;

  constructor(
    url,
    { dialect = "ros2jazzy", namespace = "", stamped = false, start = { x: 1, y: 2, heading: 0.5 } } = {},
  ) {
    this.#ros = new Ros({ url });
    this.#prefix = namespace && `/${namespace}`;
    this.#isRos1 = dialect === "ros1";
    this.pose = { ...start };
    const isWall = (cell) => [0, WIDTH - 1].includes(cell % WIDTH) || cell < WIDTH || cell >= WIDTH * (HEIGHT - 1);
    const data = Array.from({ length: WIDTH * HEIGHT }, (_, cell) => (isWall(cell) ? 100 : 0));
    const info = { resolution: 0.1, width: WIDTH, height: HEIGHT, origin: poseAt(0, 0) };
    const map = new Topic({ ros: this.#ros, name: "/map", messageType: "nav_msgs/OccupancyGrid", latch: true });
    map.publish({ header: { frame_id: "map" }, info, data });
    this.#clock = new Topic({ ros: this.#ros, name: "/clock", messageType: "rosgraph_msgs/Clock" });
    const mount = this.#link("base_footprint", "laser", { x: LASER.ahead, y: 0, heading: 0 });
    mount.transform.rotation = { x: 1, y: 0, z: 0, w: 0 };
    this.#topic("/tf_static", "tf2_msgs/TFMessage", true).publish({ transforms: [mount] });
    this.#topic("/cmd_vel", `geometry_msgs/Twist${stamped ? "Stamped" : ""}`).subscribe((message) => {
      const { linear, angular } = message.twist ?? message;
      const isFresh = !stamped || Math.abs(this.secondsOf(message.header.stamp) - this.time) < 0.5;
      if (isFresh) this.command = { speed: linear.x, sideSpeed: linear.y, turnRate: angular.z };
    });
    this.#topic("/fairway/status", "std_msgs/String").subscribe((message) => {
      this.status = JSON.parse(message.data);
    });
    this.#timer = setInterval(() => this.#step(), 1000 * STEP);
  }

  secondsOf = (stamp) => (this.#isRos1 ? stamp.secs + stamp.nsecs / 1e9 : stamp.sec + stamp.nanosec / 1e9);

  /** Sends a goal that is given in the map's frame as one in the odometry's. */
  goTo(x, y, heading) {
    const at = inOdom({ x, y, heading });
    const goal = { header: this.#header("odom"), pose: poseAt(at.x, at.y, at.heading) };
    this.#topic("/goal_pose", "geometry_msgs/PoseStamped").publish(goal);
  }

  close() {
    clearInterval(this.#timer);
    this.#ros.close();
  }

  #step() {
    this.controller();
    const { pose, command } = this;
    for (const key of ["speed", "sideSpeed"]) {
      const change = ((command[key] ?? 0) - this[key]) * Math.min(1, STEP / MOTOR);
      this[key] += Math.max(-EFFORT * STEP, Math.min(EFFORT * STEP, change));
    }
    this.turnRate += (command.turnRate - this.turnRate) * Math.min(1, STEP / MOTOR);
    pose.heading = wrap(pose.heading + this.turnRate * STEP);
    pose.x += STEP * (this.speed * Math.cos(pose.heading) - this.sideSpeed * Math.sin(pose.heading));
    pose.y += STEP * (this.speed * Math.sin(pose.heading) + this.sideSpeed * Math.cos(pose.heading));
    this.time += STEP;
    this.trail.push({ ...pose });

    const at = inOdom(pose);
    this.#clock.publish({ clock: this.#header("").stamp });
    if (this.#steps++ % 4 === 0) this.#scan();
    this.#publish("/odom", "nav_msgs/Odometry", {
      header: this.#header("odom"),
      child_frame_id: "base_footprint",
      pose: { pose: poseAt(at.x, at.y, at.heading) },
      twist: { twist: { linear: { x: this.speed, y: this.sideSpeed }, angular: { z: this.turnRate } } },
    });
    this.#publish("/tf", "tf2_msgs/TFMessage", { transforms: [this.#link("odom", "base_footprint", at)] });
  }

  /** The localiser answers each scan, with a stamp that is a second ahead. */
  #scan() {
    const { x, y, heading } = this.pose;
    const from = [x + LASER.ahead * Math.cos(heading), y + LASER.ahead * Math.sin(heading)];
    const step = (2 * Math.PI) / LASER.beams;
    const ranges = Array.from({ length: LASER.beams }, (_, beam) => rangeFrom(...from, heading - beam * step));
    const beams = { angle_min: 0, angle_increment: step, range_min: 0.12, range_max: LASER.range, ranges };
    this.#publish("/scan", "sensor_msgs/LaserScan", { header: this.#header("laser"), ...beams });
    if (this.muted.has("localiser")) return;
    this.#publish("/tf", "tf2_msgs/TFMessage", { transforms: [this.#link("map", "odom", ODOM, 1)] });
  }

  #header(frame_id, ahead = 0) {
    const [whole, rest] = [Math.floor(this.time + ahead), Math.floor((this.time % 1) * 1e9)];
    return { frame_id, stamp: this.#isRos1 ? { secs: whole, nsecs: rest } : { sec: whole, nanosec: rest } };
  }

  #link(parent, child_frame_id, { x, y, heading }, ahead = 0) {
    const transform = { translation: { x, y, z: 0 }, rotation: turned(heading) };
    return { header: this.#header(parent, ahead), child_frame_id, transform };
  }

  #publish(name, type, message) {
    if (!this.muted.has(name)) this.#topic(name, type).publish(message);
  }

  #topic(name, messageType, latch = false) {
    if (!this.#topics.has(name))
      this.#topics.set(name, new Topic({ ros: this.#ros, name: this.#prefix + name, messageType, latch }));
    return this.#topics.get(name);
  }
}

function inOdom({ x, y, heading }) {
  const [dx, dy, cos, sin] = [x - ODOM.x, y - ODOM.y, Math.cos(ODOM.heading), Math.sin(ODOM.heading)];
  return { x: dx * cos + dy * sin, y: dy * cos - dx * sin, heading: heading - ODOM.heading };
}

/** A stand-in for Nav2's controller server: pure pursuit, which is content within 0.25 m and 0.25 rad of a path's end. */
export class ControllerStandIn {
  /** The number of poses in each goal, and "cancel" for each of those. */
  readonly requests = [];
  /** It gives up so many of the next goals. */
  failures = 0;
  readonly #robot;
  #goal;

  constructor(robot) {
    this.#robot = robot;
    robot.controller = () => this.#goal && this.#steer();
  }

  start({ header, poses }, handle) {
    this.requests.push(poses.length);
    this.#goal?.finish(6);
    this.#goal = { ...handle, poses: poses.map(({ pose }) => pose) };
    if (poses.length === 0) this.#end(6, { error_msg: "Path is empty." });
    else if (Math.abs(this.#robot.secondsOf(header.stamp) - this.#robot.time) > 10) this.#end(6, { error_code: 102 });
    else if (this.failures-- > 0) this.#end(6, { error_code: 105 });
  }

  cancel() {
    this.requests.push("cancel");
    this.#end(5);
  }

  #end(status, values) {
    this.#robot.command = { speed: 0, turnRate: 0 };
    this.#goal?.finish(status, values);
    this.#goal = undefined;
  }

  #steer() {
    const [{ x, y, heading }, { poses, feedback }] = [this.#robot.pose, this.#goal];
    const away = ({ position }) => Math.hypot(position.x - x, position.y - y);
    feedback();
    while (poses.length > 1 && away(poses[0]) < 0.25) poses.shift();
    const [{ position, orientation }] = poses;
    const isThere = poses.length === 1 && away(poses[0]) <= 0.25;
    const aim = isThere ? 2 * Math.atan2(orientation.z, orientation.w) : Math.atan2(position.y - y, position.x - x);
    const off = wrap(aim - heading);
    if (isThere && Math.abs(off) <= 0.25) return this.#end(4);
    const speed = isThere || Math.abs(off) > 0.7 ? 0 : away(poses.at(-1)) < 0.5 ? 0.1 : 0.4;
    this.#robot.command = {
      speed,
      turnRate: speed ? (2 * speed * Math.sin(off)) / away(poses[0]) : 0.8 * Math.sign(off),
    };
  }
}
