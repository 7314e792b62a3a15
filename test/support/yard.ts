/** One wide triangle with fairing off, and one of each thing that the dashboard can edit. */
export const YARD = {
  fairing: false,
  robot: { radius: 0.2 },
  boundary: [
    [0, 0],
    [12, 0],
    [12, 8],
    [0, 8],
  ],
  obstacles: [
    {
      id: "crate",
      group: "stock",
      polygon: [
        [9, 5],
        [11, 5],
        [11, 7],
        [9, 7],
      ],
    },
    { id: "post", circle: { center: [1, 6], radius: 0.4 } },
  ],
  zones: [
    {
      id: "slow",
      maxSpeed: 0.3,
      polygon: [
        [3, 0.5],
        [7, 0.5],
        [7, 2],
        [3, 2],
      ],
    },
  ],
  waypoints: [
    { id: "start", x: 1, y: 1 },
    { id: "bend", x: 5, y: 7, tolerance: 4 },
    { id: "goal", x: 9, y: 1 },
  ],
};

/** The same floor, bare but for a station and two lanes that meet. */
export const DOCKYARD = {
  robot: YARD.robot,
  boundary: YARD.boundary,
  stations: [{ id: "dock", x: 9, y: 6, heading: 0, wait: 2, actions: ["lift"] }],
  lanes: [
    {
      id: "main",
      points: [
        [1, 1],
        [5, 1],
      ],
      oneWay: true,
      maxSpeed: 0.6,
    },
    {
      id: "spur",
      points: [
        [5, 1],
        [7, 5],
      ],
    },
  ],
  waypoints: [{ id: "start", x: 1, y: 1 }, "dock"],
};
