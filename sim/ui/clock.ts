import { computed, effect } from "@preact/signals";
import type { Dashboard } from "../state/dashboard.ts";

const TICK_MS = 250;

/** Ages poses and outages, and moves the playhead. Frames are asked for only while something plays. */
export function runClock({ session, playback }: Dashboard): void {
  setInterval(() => session.tick(), TICK_MS);
  const moving = computed(() => playback.playing.value && playback.mode.value !== "live");
  effect(() => {
    if (!moving.value) return;
    let last: number | undefined;
    let frame = requestAnimationFrame(function advance(now) {
      frame = requestAnimationFrame(advance);
      playback.advance((now - (last ?? now)) / 1000);
      last = now;
    });
    return () => cancelAnimationFrame(frame);
  });
}
