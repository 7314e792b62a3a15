import type { Topic } from "./rosbridge.ts";

/** The names for each role. An empty list turns the role off. */
export type TopicNames = Readonly<Record<Role, readonly string[]>>;

export type Role = keyof typeof ROLES;

export const ROLES = {
  map: { type: "nav_msgs/OccupancyGrid", names: ["/map"], holds: "the map" },
  pose: { type: "geometry_msgs/PoseWithCovarianceStamped", names: ["/amcl_pose"], holds: "the robot's pose" },
  odom: { type: "nav_msgs/Odometry", names: ["/odom"], holds: "the robot's speed" },
  tf: { type: "tf2_msgs/TFMessage", names: ["/tf"], holds: "the frames that move" },
  tfStatic: { type: "tf2_msgs/TFMessage", names: ["/tf_static"], holds: "the frames that do not" },
  scan: { type: "sensor_msgs/LaserScan", names: ["/scan"], holds: "a laser each" },
  goal: { type: "geometry_msgs/PoseStamped", names: ["/goal_pose", "/move_base_simple/goal"], holds: "a goal" },
  waypoints: { type: "nav_msgs/Path", names: ["/fairway/waypoints"], holds: "a list of waypoints" },
  obstacle: { type: "geometry_msgs/PolygonStamped", names: ["/fairway/obstacle"], holds: "an obstacle each" },
  path: { type: "nav_msgs/Path", names: ["/plan"], holds: "the planned path" },
  status: { type: "std_msgs/String", names: ["/fairway/status"], holds: "the planner's status" },
} as const;

export const INPUTS = ["map", "obstacle", "tfStatic", "tf", "odom", "pose", "scan", "goal", "waypoints"] as const;

export const OUTPUTS = ["path", "status"] as const;

export type Input = (typeof INPUTS)[number];

export const flagOf = (role: Role): string => `--${role.replace("S", "-s")}-topic`;

/** Lasers are read only on request, or for a robot that Fairway `drives`. */
export function topicNames(given: Partial<TopicNames> = {}, drives = false): TopicNames {
  const usual = (role: Role) => (role === "scan" && !drives ? [] : ROLES[role].names);
  return Object.fromEntries([...INPUTS, ...OUTPUTS].map((role) => [role, given[role] ?? usual(role)])) as TopicNames;
}

export const within = (namespace: string | undefined, name: string): string =>
  namespace === undefined ? name : `/${namespace}/${name.replace(/^\//, "")}`;

/** The floor is shared. So is tf in ROS 1, where frames have prefixes; Nav2 gives each robot a tf of its own. */
export function topicsWithin(namespace: string | undefined, names: TopicNames): TopicNames {
  const named = (role: Role) => {
    const own = names[role].map((name) => within(namespace, name));
    if (role === "map" || role === "obstacle") return names[role];
    return role === "tf" || role === "tfStatic" ? [...new Set([...names[role], ...own])] : own;
  };
  return Object.fromEntries([...INPUTS, ...OUTPUTS].map((role) => [role, named(role)])) as unknown as TopicNames;
}

export const topicsOf = (names: TopicNames, roles: readonly Role[]): Topic[] =>
  roles.flatMap((role) => names[role].map((topic) => ({ topic, type: ROLES[role].type })));
