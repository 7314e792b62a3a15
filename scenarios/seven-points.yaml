name: Seven points
description: The parabolas along this guide would cut through the boundary's teeth. Each weight rises until its conic clears one.
fairing: false
route: false
robot: { radius: 0.1, margin: 0.05 }
boundary: [
  [0, 0], [3.4, 0], [3.5, 3], [4.1, 6.4], [4.9, 3.2], [6, 0.4], [10.5, 0], [11.2, 4], [11.9, 7.9], [12.5, 4.2],
  [13.4, 0.8], [17.6, 0.5], [18.2, 4], [18.8, 6.2], [19.4, 3], [19.8, 0], [23, 0], [23.4, 5], [22, 10.5], [16.8, 10],
  [15.7, 7], [15.1, 3.9], [14.6, 7.2], [13.8, 10.8], [9.4, 10.4], [8.6, 6.5], [8, 3.1], [7.3, 6.4], [6.2, 10.2],
  [1, 10], [-0.4, 5]
]
waypoints:
  - { id: start, x: 1, y: 1 }
  - { id: a, x: 4, y: 8, tolerance: 3 }
  - { id: b, x: 8, y: 2, tolerance: 3 }
  - { id: c, x: 12, y: 9, tolerance: 3 }
  - { id: d, x: 15, y: 3, tolerance: 3 }
  - { id: e, x: 19, y: 8, tolerance: 3 }
  - { id: goal, x: 22, y: 1 }
