// Driving plans, without the planner. It runs in a browser too.
export { type FollowerOutput, followPlans } from "./follow-plans.ts";
export {
  createFollower,
  type Follower,
  type FollowerOptions,
  type MeasuredPose,
  type VelocityCommand,
} from "./follower.ts";
export { createSampler, type PlanSample, type PlanSampler } from "./sampler.ts";
