import type { Command } from "commander";
import { IMPERFECTIONS, type Imperfections } from "../simulator/imperfections.ts";
import { numberFlag } from "./command.ts";

const FLAGS: [keyof Imperfections, string, string][] = [
  ["noise", "metres", "the standard deviation of a slow drift in a simulated robot's pose (default: 0)"],
  ["jitter", "metres", "the standard deviation of white noise in its pose (default: 0)"],
  ["lag", "seconds", "how late its poses and frames reach the planner (default: 0)"],
  ["frames", "hertz", "how many sensor frames it sends a second (default: 0)"],
  ["seed", "number", "which noise (default: 1)"],
];

/** The flags of every command that simulates robots. */
export function addImperfectionFlags(command: Command): Command {
  for (const [name, unit, help] of FLAGS) {
    const { wanted, accepts } = IMPERFECTIONS[name];
    command.option(`--${name} <${unit}>`, help, numberFlag(wanted, accepts));
  }
  return command;
}
