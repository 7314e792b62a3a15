/** In seconds a second. Two computers' clocks drift apart by less. */
const DRIFT = 1e-3;

/** In seconds. Stamps that go back by more are from a clock that was set back. */
const SET_BACK = 0.1;

export const wallTime = (): number => performance.now() / 1000;

/**
 * The robot's own time, in seconds, from the stamps of its poses. The pose that came soonest after its stamp sets it,
 * so that those which are held up on their way are seen to be old.
 */
export class RobotClock {
  /** A simulation's time runs at any rate, so each stamp is taken to be the present. */
  isSimulated = false;
  #offset = 0;
  #last?: { readonly stamp: number; readonly at: number };
  #now = -Infinity;

  hear(stamp: number, at = wallTime()): void {
    const last = this.#last;
    // A pose that is only repeated grows old, in a simulation too.
    if (stamp === last?.stamp) return;
    const isSetBack = !last || stamp < last.stamp - SET_BACK;
    const before = isSetBack || this.isSimulated ? -Infinity : this.#offset - DRIFT * (at - last.at);
    this.#offset = Math.max(before, stamp - at);
    this.#last = { stamp, at };
    if (isSetBack || at + this.#offset < this.#now - 1) this.#now = -Infinity;
  }

  /** It goes back only when the robot's clock does. */
  now(at = wallTime()): number {
    this.#now = Math.max(this.#now, at + this.#offset);
    return this.#now;
  }
}
