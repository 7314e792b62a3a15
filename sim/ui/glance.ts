import type { ReadonlySignal } from "@preact/signals";
import { useEffect, useReducer } from "preact/hooks";

const GLANCE_MS = 250;

/** A signal's value, for a component that is read and need not be drawn again more often than an eye can follow. */
export function useGlance<T>(source: ReadonlySignal<T>): T {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let drawnAt = -Infinity;
    const draw = () => {
      [timer, drawnAt] = [undefined, performance.now()];
      redraw();
    };
    const stop = source.subscribe(() => (timer ??= setTimeout(draw, drawnAt + GLANCE_MS - performance.now())));
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [source]);
  return source.peek();
}
