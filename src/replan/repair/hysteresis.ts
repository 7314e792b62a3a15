// What a change of path must be worth, in seconds of driving, so that a robot does not dither between two.
import type { Robot } from "../../model/robot.ts";

/** Shares are taken of no more time than this, or a long tour would excuse any detour. */
const HORIZON = 40;

/** A remedy that costs no more than this share of the time left is taken without a look at any other. */
const CHEAP = 0.02;

/** Another way must save this share of the time left, and this many seconds, to replace one that still works. */
const CLEAR_GAIN = { share: 0.05, seconds: 0.3 };

const neededGain = (timeLeft: number): number =>
  Math.max(CLEAR_GAIN.seconds, CLEAR_GAIN.share * Math.min(timeLeft, HORIZON));

/** The metres that a shortcut must save to be worth a look. The other half of a clear gain may come from fewer bends. */
export const leastSaving = (timeLeft: number, { maxSpeed }: Robot): number => (neededGain(timeLeft) * maxSpeed) / 2;

export const isSmallLoss = (before: number, after: number): boolean =>
  after - before <= CHEAP * Math.min(before, HORIZON);

/** `hysteresis` is how many times the usual gain is asked for. */
export const isClearGain = (before: number, after: number, hysteresis = 1): boolean =>
  before - after > hysteresis * neededGain(before);

export const isClearLoss = (before: number, after: number): boolean => after - before > CLEAR_GAIN.seconds;
