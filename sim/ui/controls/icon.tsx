const PATHS = {
  select: "M6 4l13 7.5-5.8 1.7L10.5 19z",
  waypoint: "M12 21s6.5-6 6.5-11a6.5 6.5 0 0 0-13 0c0 5 6.5 11 6.5 11zM12 8a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
  rectangle: "M4 6h16v12H4z",
  circle: "M12 4.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15z",
  wall: "M4 19l5-11 6 7 5-10",
  polygon: "M11 4l9 5-2 10-11 1-3-10z",
  zone: "M5.5 18a8.5 8.5 0 1 1 13 0M12 13l-3.5-4",
  lane: "M8 4L5 20M16 4l3 16M12 5v2M12 11v2M12 17v3",
  station: "M12 3.5l8.5 8.5-8.5 8.5L3.5 12zM12 11.5v1",
  boundary: "M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M11 4h2M11 20h2M4 11v2M20 11v2",
  cover: "M4 5h13.5a2.35 2.35 0 0 1 0 4.7h-11a2.3 2.3 0 0 0 0 4.6h11a2.35 2.35 0 0 1 0 4.7H4",
  undo: "M9 5L4 10l5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3",
  redo: "M15 5l5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M14 4h6v6M20 4l-6 6M10 20H4v-6M4 20l6-6",
  open: "M3.5 19V5.5H9l2 2.5h9.5v11z",
  save: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
  export: "M12 15V4M7.5 8L12 3.5 16.5 8M5 13v7h14v-7",
  light:
    "M12 8.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7zM12 3v2M12 19v2M3 12h2M19 12h2M5.6 5.6L7 7M17 17l1.4 1.4M5.6 18.4L7 17M17 7l1.4-1.4",
  dark: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
  keys: "M3 6h18v12H3zM7 10h.1M12 10h.1M17 10h.1M8 14.5h8",
  play: "M8 5l11 7-11 7z",
  pause: "M8.5 5v14M15.5 5v14",
  rewind: "M6 5v14M19 5.5L9.5 12l9.5 6.5z",
  loop: "M17 3l3 3-3 3M20 6H8a4 4 0 0 0-4 4v1M7 21l-3-3 3-3M4 18h12a4 4 0 0 0 4-4v-1",
  up: "M6 15l6-6 6 6",
  down: "M6 9l6 6 6-6",
  left: "M15 6l-6 6 6 6",
  right: "M9 6l6 6-6 6",
  close: "M6 6l12 12M18 6L6 18",
  delete: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  ok: "M5 12.5l4.5 4.5L19 7.5",
  alert: "M12 4l9.5 16h-19zM12 10v4.5M12 17.2v.1",
  lock: "M5.5 11h13v9h-13zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11",
  unlock: "M5.5 11h13v9h-13zM8.5 11V7.5a3.5 3.5 0 0 1 6.7-1.4",
  follow: "M12 7a5 5 0 1 0 0 10 5 5 0 0 0 0-10zM12 3v4M12 17v4M3 12h4M17 12h4M12 11.9v.2",
  method: "M3 19L12 4l9 15zM3 19c6-9 12-9 18 0",
} as const;

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
