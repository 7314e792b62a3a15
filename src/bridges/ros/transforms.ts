// The tree of frames that tf describes. It is in three dimensions, since a laser may hang upside down.
import { invalidInput } from "../../model/limits.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { quote } from "../../model/suggest.ts";

interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

type Quaternion = Vector & { readonly w: number };

/** A child frame's pose in its parent. The quaternion has length 1. */
export interface Transform {
  readonly position: Vector;
  readonly orientation: Quaternion;
}

/** ROS 1 and ROS 2 spell it differently, and it is sent back as it came. */
export type Stamp = Partial<Record<"secs" | "nsecs" | "sec" | "nanosec", number>>;

export const secondsOf = ({ secs, nsecs, sec, nanosec }: Stamp = {}): number =>
  (sec ?? secs ?? 0) + (nanosec ?? nsecs ?? 0) / 1e9;

/** A time in the spelling of another stamp. A robot that sets no stamps gets none. */
export function stampAt(seconds: number, like: Stamp): Stamp | undefined {
  const [whole, rest] = [Math.floor(seconds), Math.floor((seconds % 1) * 1e9)];
  if (secondsOf(like) === 0) return undefined;
  return "secs" in like ? { secs: whole, nsecs: rest } : { sec: whole, nanosec: rest };
}

export interface Link extends Transform {
  readonly parent: string;
  readonly child: string;
  readonly stamp?: Stamp;
}

/** In seconds. Links are kept for this long, and one whose newest is older than this has stopped. AMCL's run 1 s ahead. */
const HISTORY = 3;

/** A link has stalled when its stamp has stood for so many of its usual periods, and at least so many seconds. */
const STALL = { periods: 3, seconds: 0.5 };

/** More than any robot needs. They bound the memory, and end a search in a tree that has a loop. */
const MOST = { frames: 10_000, samples: 1000, depth: 100 };

const IDENTITY: Transform = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };

const times = (a: Quaternion, b: Quaternion): Quaternion => ({
  x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
  y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
  z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
  w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
});

const conjugate = ({ x, y, z, w }: Quaternion): Quaternion => ({ x: -x, y: -y, z: -z, w });

export const rotated = (by: Quaternion, v: Vector): Vector => times(times(by, { ...v, w: 0 }), conjugate(by));

export function normalized({ x, y, z, w }: Quaternion): Quaternion {
  const size = Math.hypot(x, y, z, w);
  return { x: x / size, y: y / size, z: z / size, w: w / size };
}

/** `inner`, which is given in the child frame of `outer`, in the parent frame. */
export function compose(outer: Transform, inner: Transform): Transform {
  const [from, { x, y, z }] = [outer.position, rotated(outer.orientation, inner.position)];
  const position = { x: from.x + x, y: from.y + y, z: from.z + z };
  return { position, orientation: times(outer.orientation, inner.orientation) };
}

export function invert({ position: { x, y, z }, orientation }: Transform): Transform {
  const back = conjugate(orientation);
  return { position: rotated(back, { x: -x, y: -y, z: -z }), orientation: back };
}

function between(from: Transform, to: Transform, share: number): Transform {
  const [p, q, a, b] = [from.position, to.position, from.orientation, to.orientation];
  const mix = (first: number, second: number) => first + share * (second - first);
  // A quaternion and its negative are one rotation.
  const sign = a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w < 0 ? -1 : 1;
  const [x, y, z, w] = (["x", "y", "z", "w"] as const).map((key) => mix(a[key], sign * b[key]));
  return {
    position: { x: mix(p.x, q.x), y: mix(p.y, q.y), z: mix(p.z, q.z) },
    orientation: normalized({ x, y, z, w }),
  };
}

export class FrameTree {
  /** By child, oldest first. A static link has one sample, which holds at all times. `since` is when the newest stamp was first seen. */
  readonly #links = new Map<string, { readonly isStatic: boolean; readonly samples: Link[]; since?: number }>();

  has(child: string): boolean {
    return this.#links.has(child);
  }

  add(link: Link, isStatic: boolean): void {
    const known = this.#links.get(link.child);
    if (!known && this.#links.size >= MOST.frames) return;
    const time = secondsOf(link.stamp);
    // What is stamped later than this is from before a clock was set back.
    const kept = (isStatic ? [] : (known?.samples ?? [])).filter(({ parent, stamp }) => {
      const age = time - secondsOf(stamp);
      return parent === link.parent && age > 0 && age < HISTORY;
    });
    // slam_toolbox repeats its last stamp while it gets no scans.
    const since = time === secondsOf(known?.samples.at(-1)?.stamp) ? known?.since : undefined;
    this.#links.set(link.child, { isStatic, samples: [...kept.slice(-MOST.samples), link], since });
  }

  /** The newest sample of the nearest link above a frame that moves. For a robot's base that is its odometry. */
  newestAbove(frame: string): Link | undefined {
    return this.#motionOf(frame)?.at(-1);
  }

  /** The seconds from a time to that link's nearest sample. Over a long gap, tf says little of where a frame was. */
  gapAt(frame: string, time: number): number {
    const gaps = this.#motionOf(frame)?.map(({ stamp }) => Math.abs(secondsOf(stamp) - time));
    return gaps ? Math.min(...gaps) : 0;
  }

  /** Watches the links from `target` down to `source`, by the robot's time. Their stamps cannot tell, as a localiser dates them ahead. */
  stallAt(target: string, source: string, now: number): Failure | undefined {
    const chain = this.#chain(source);
    const end = chain.findIndex(({ samples }) => samples[0].parent === target);
    for (const link of chain.slice(0, end + 1)) {
      const [{ parent, child, stamp }, { length }] = [link.samples[0], link.samples];
      link.since ??= now;
      const period = (secondsOf(link.samples[length - 1].stamp) - secondsOf(stamp)) / (length - 1);
      if (length > 1 && now - link.since > Math.max(STALL.seconds, STALL.periods * period))
        return invalidInput(`tf has nothing new from ${quote(parent)} to ${quote(child)}. Has the localiser stopped?`);
    }
    return undefined;
  }

  /** The pose of `source` in `target` at a time, or as last heard. Nothing is extrapolated. */
  lookUp(target: string, source: string, time?: number): Transform | Failure {
    const chains = [this.#chain(target), this.#chain(source)];
    const [root, other] = chains.map((chain, i) => chain.at(-1)?.samples[0].parent ?? [target, source][i]);
    if (root !== other) return invalidInput(`tf does not join ${quote(source)} to ${quote(target)}.`);
    const poses: Transform[] = [];
    for (const [i, chain] of chains.entries()) {
      let pose = IDENTITY;
      for (const { isStatic, samples } of chain.filter((link) => !chains[1 - i].includes(link))) {
        const sample = sampleAt(samples, isStatic ? undefined : time);
        if (isFailure(sample)) return sample;
        pose = compose(sample, pose);
      }
      poses.push(pose);
    }
    return compose(invert(poses[0]), poses[1]);
  }

  #motionOf(frame: string): readonly Link[] | undefined {
    return this.#chain(frame).find(({ isStatic }) => !isStatic)?.samples;
  }

  #chain(frame: string) {
    const chain = [];
    for (
      let link = this.#links.get(frame);
      link && chain.length < MOST.depth;
      link = this.#links.get(link.samples[0].parent)
    )
      chain.push(link);
    return chain;
  }
}

function sampleAt(samples: readonly Link[], time?: number): Transform | Failure {
  const last = samples[samples.length - 1];
  if (time === undefined) return last;
  const next = samples.findIndex(({ stamp }) => secondsOf(stamp) >= time);
  if (next <= 0) {
    const nearest = samples.at(next) ?? last;
    if (Math.abs(time - secondsOf(nearest.stamp)) <= HISTORY) return nearest;
    const link = `${quote(last.parent)} to ${quote(last.child)}`;
    return invalidInput(`tf has nothing from ${link} within ${HISTORY} s of its stamp. Has its publisher stopped?`);
  }
  const [from, to] = [secondsOf(samples[next - 1].stamp), secondsOf(samples[next].stamp)];
  return between(samples[next - 1], samples[next], (time - from) / (to - from));
}
