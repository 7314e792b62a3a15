import { effect } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { drawFrame } from "../../draw/frame.ts";
import { painterOn } from "../../draw/painter.ts";
import type { Gestures, Pointer } from "../../gestures/gestures.ts";
import { clamp } from "../../model/search.ts";
import { FRAME_MS } from "../../state/session.ts";
import { type Page, usePage } from "../page.ts";

const [LEFT_BUTTON, MIDDLE_BUTTON] = [0, 1];
const PIXELS_A_LINE = 30;
/** A trackpad's pinch comes as a wheel with Ctrl held, and in smaller steps. */
const ZOOM_A_PIXEL = { wheel: 0.0015, pinch: 0.01 };

/** Drawing may take this share of the time. The rest is for reading what the server sends. */
const DRAWING_SHARE = 0.4;
const SLOWEST_FRAME_MS = 1000;

/** Draws at most once a frame, however much changes. */
function keepDrawn(canvas: HTMLCanvasElement, { dashboard, colours }: Page): () => void {
  const { view, viewModel, session } = dashboard;
  const draw = () => {
    // The browser paints after the script, and runs a timer after that.
    const began = performance.now();
    setTimeout(() => {
      const wanted = clamp((performance.now() - began) / DRAWING_SHARE, FRAME_MS, SLOWEST_FRAME_MS);
      session.frameMs += (wanted - session.frameMs) / 4;
    });
    const painter = painterOn(canvas, view.camera.value, colours.value);
    if (painter) drawFrame(painter, viewModel.picture.value);
  };
  let frame = 0;
  let unwatch = () => {};
  // The effect's second run reads nothing, so no picture is worked out until the frame that will show it.
  const drawAndWatch = () => {
    let drawn = false;
    cancelAnimationFrame(frame);
    unwatch();
    unwatch = effect(() => {
      if (drawn) frame = requestAnimationFrame(drawAndWatch);
      else draw();
      drawn = true;
    });
  };
  const sizes = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === 0 || contentRect.height === 0) return;
    dashboard.resize(contentRect.width, contentRect.height);
    drawAndWatch();
  });
  sizes.observe(canvas);
  return () => {
    cancelAnimationFrame(frame);
    unwatch();
    sizes.disconnect();
  };
}

function listen(canvas: HTMLCanvasElement, gestures: Gestures): void {
  const pointerOf = (event: MouseEvent & Partial<PointerEvent>): Pointer => {
    const { left, top } = canvas.getBoundingClientRect();
    const pixel = [event.clientX - left, event.clientY - top] as const;
    return {
      id: event.pointerId ?? 0,
      pixel,
      touch: event.pointerType === "touch",
      panOnly: event.button === MIDDLE_BUTTON,
    };
  };
  canvas.onpointerdown = (event) => {
    if (event.button !== LEFT_BUTTON && event.button !== MIDDLE_BUTTON) return;
    // Captured, so that a drag survives leaving the canvas.
    canvas.setPointerCapture(event.pointerId);
    canvas.focus();
    gestures.press(pointerOf(event));
  };
  canvas.onpointermove = (event) => gestures.move(pointerOf(event));
  canvas.onpointerup = (event) => gestures.release(pointerOf(event));
  canvas.onpointercancel = (event) => gestures.lose(pointerOf(event));
  canvas.onpointerleave = () => gestures.leave();
  canvas.ondblclick = (event) => gestures.doubleClick(pointerOf(event));
  canvas.oncontextmenu = (event) => {
    event.preventDefault();
    gestures.openMenu(pointerOf(event));
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE);
    gestures.zoom(pointerOf(event).pixel, Math.exp(-pixels * ZOOM_A_PIXEL[event.ctrlKey ? "pinch" : "wheel"]));
  };
}

export function MapCanvas() {
  const page = usePage();
  const { view, session, playback } = page.dashboard;
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    listen(canvas.current, page.gestures);
    return keepDrawn(canvas.current, page);
  }, [page]);
  return (
    <canvas
      ref={canvas}
      class={session.outage.value && playback.mode.value !== "replay" ? "offline" : undefined}
      style={{ cursor: view.tool.value === "select" ? view.pointerStyle.value : "crosshair" }}
      tabIndex={0}
      aria-label="Map"
    />
  );
}
