// How far a simulated robot is from an ideal one.
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { quote } from "../model/suggest.ts";

export interface Imperfections {
  /** The standard deviation, in metres, of a slowly wandering error in the position that the robot senses. */
  readonly noise?: number;
  /** The standard deviation, in metres, of an error that is new in each pose. */
  readonly jitter?: number;
  /** The seconds by which its poses and frames reach the planner late. */
  readonly lag?: number;
  /** How many sensor frames it sends a second. */
  readonly frames?: number;
  /** Which errors. */
  readonly seed?: number;
}

/** A simulated robot sends this many poses a second, and at most as many frames. */
export const POSE_RATE = 20;

const upTo = (most: number, unit: string) => ({
  wanted: `a number of ${unit} from 0 to ${most}`,
  accepts: (value: number) => Number.isFinite(value) && value >= 0 && value <= most,
});

export const IMPERFECTIONS = {
  noise: upTo(1, "metres"),
  jitter: upTo(1, "metres"),
  lag: upTo(1, "seconds"),
  frames: upTo(POSE_RATE, "frames a second"),
  seed: {
    wanted: "a whole number from 0 to 1000000",
    accepts: (value: number) => Number.isInteger(value) && value >= 0 && value <= 1e6,
  },
} satisfies Record<keyof Imperfections, unknown>;

export function checkImperfections(options: Imperfections): Failure | undefined {
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(IMPERFECTIONS, key)) {
      return invalidInput(
        `There is no imperfection ${quote(key)}. There are ${Object.keys(IMPERFECTIONS).join(", ")}.`,
      );
    }
    const { wanted, accepts } = IMPERFECTIONS[key as keyof Imperfections];
    if (value !== undefined && !accepts(value)) return invalidInput(`${key} should be ${wanted}.`);
  }
  return undefined;
}
