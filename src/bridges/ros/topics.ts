import type { Topic } from "./rosbridge.ts";

/** The names for each role. An empty list turns the role off. */
export type TopicNames = Readonly<Record<Role, readonly string[]>>;

export type Role = keyof typeof ROLES;

export const ROLES = {
  map: { type: "nav_msgs/OccupancyGrid", names: ["/map"], holds: "the map" },
  pose: { type: "geometry_msgs/PoseWithCovarianceStamped", names: ["/amcl_pose"], holds: "the robot's pose" },
  odom: { type: "nav_msgs/Odometry", names: ["/odom"], holds: "the robot's speed" },
  goal: { type: "geometry_msgs/PoseStamped", names: ["/goal_pose", "/move_base_simple/goal"], holds: "a goal" },
  waypoints: { type: "nav_msgs/Path", names: ["/fairway/waypoints"], holds: "a list of waypoints" },
  obstacle: { type: "geometry_msgs/PolygonStamped", names: ["/fairway/obstacle"], holds: "an obstacle each" },
  path: { type: "nav_msgs/Path", names: ["/plan"], holds: "the planned path" },
  status: { type: "std_msgs/String", names: ["/fairway/status"], holds: "the planner's status" },
} as const;

export const INPUTS = ["map", "obstacle", "odom", "pose", "goal", "waypoints"] as const;

export const OUTPUTS = ["path", "status"] as const;

export type Input = (typeof INPUTS)[number];

export const topicNames = (given: Partial<TopicNames> = {}): TopicNames =>
  Object.fromEntries([...INPUTS, ...OUTPUTS].map((role) => [role, given[role] ?? ROLES[role].names])) as TopicNames;

export const topicsOf = (names: TopicNames, roles: readonly Role[]): Topic[] =>
  roles.flatMap((role) => names[role].map((topic) => ({ topic, type: ROLES[role].type })));
