// Traffic as a source of limits on releases. It only reads the claims: nothing is released that they do not hold.
import { releasedBy } from "../../traffic/claim.ts";
import { memberOf } from "../../traffic/roster.ts";
import { slicesOf } from "../../traffic/slices.ts";
import type { ReleaseSource } from "../release/release.ts";

export const otherRobots: ReleaseSource = {
  isActive: ({ scenario }) => scenario.traffic === true,
  limit({ robot, plan }, { state }) {
    if (plan.measured.spans.length === 0) return undefined;
    const member = memberOf(state.traffic?.members, robot.id);
    const grant = member?.claim.grants.findLast(({ planId }) => planId === robot.adopted?.planId);
    const waitingFor = member?.heldBy ?? [];
    return {
      distance: grant ? releasedBy(slicesOf(grant.path), grant.to) : (robot.release?.distance ?? 0),
      waitingFor,
    };
  },
};
