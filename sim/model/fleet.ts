import type { BridgeStatus } from "../../src/client/protocol.ts";
import { type Scene, silenceOf } from "./scene.ts";
import { CONDITIONS, errandOf, isTrouble, type Verdict, verdictOf } from "./verdict.ts";
import { speedOf } from "./waiting.ts";

export interface FleetRow extends Verdict {
  readonly robotId: string;
  /** As it reports it. */
  readonly speed?: number;
  readonly errand?: string;
  /** Why it has no path, and what its bridges complain of. */
  readonly problems: readonly string[];
  readonly inTrouble: boolean;
}

export const problemsOf = ({ problems, gone }: BridgeStatus): readonly string[] =>
  gone ? ["The bridge has disconnected.", ...problems] : problems;

/** Those in trouble come first. The rest keep the scenario's order, so that no row moves under the pointer. */
export function fleetRowsOf(scene: Scene): FleetRow[] {
  const bridges = [...(scene.bridges?.values() ?? [])];
  const rows = [...scene.robots.values()].map((robot): FleetRow => {
    const { robotId, pose, plan } = robot;
    const verdict = verdictOf(scene, robotId);
    const problems = [
      ...(plan?.status === "failed" && verdict.current ? [plan.error.message] : []),
      ...bridges.filter((bridge) => bridge.robotId === robotId).flatMap(problemsOf),
    ];
    const speed = silenceOf(scene, robot) ? undefined : pose && speedOf(pose);
    const inTrouble = isTrouble(verdict.condition) || problems.length > 0;
    return { ...verdict, robotId, speed, errand: errandOf(robot), problems, inTrouble };
  });
  const rank = ({ inTrouble, condition }: FleetRow) => (inTrouble ? CONDITIONS.indexOf(condition) : CONDITIONS.length);
  return rows.sort((a, b) => rank(a) - rank(b));
}
