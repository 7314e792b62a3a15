/**
 * How far beyond the robot's radius and margin each stage stays, in metres. Each tests with less slack than the one
 * before it built with, so that rounding never makes a stage refuse what it was handed, and the proof needs none.
 */
export const SLACK = {
  /** A waypoint that touches a wall is moved this far from it. */
  waypoint: 5e-7,
  /** A path rests this far from a corner that it goes round. */
  rest: 4e-7,
  /** The router refuses a line that comes nearer than this. */
  route: 3e-7,
  /** Fairing and manoeuvres refuse a line or an arc that comes nearer than this. */
  shape: 2e-7,
  /** The weight rule forbids a conic that comes nearer than this. */
  weight: 1e-7,
} as const;
