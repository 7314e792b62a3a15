// A nav_msgs/Path in the one spelling that rosbridge takes for ROS 1 and ROS 2 alike. A file's headers have no stamp.
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { type Posed, samplePlan } from "../sample.ts";
import { asPositive } from "../syntax/data.ts";
import type { FormatSettings } from "../write.ts";

export function rosPath(samples: readonly Posed[], header: { readonly frame_id: string; readonly stamp?: object }) {
  const poses = samples.map(({ at: [x, y], heading }) => ({
    header,
    pose: {
      position: { x, y, z: 0 },
      orientation: { x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) },
    },
  }));
  return { header, poses };
}

export const write = (plan: Plan, scenario: Scenario, { spacing, frameId }: FormatSettings) =>
  rosPath(samplePlan(plan, scenario, { spacing: asPositive(spacing, "spacing") }), { frame_id: frameId });
