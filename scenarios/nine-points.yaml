name: Nine points
description: A guide that winds inward along a jagged corridor. Only the conics that would cross the boundary change their weight.
fairing: false
route: false
robot: { radius: 0.1, margin: 0.05 }
boundary: [
  [-0.5, 0], [5, -0.6], [10, 0.2], [15, -0.5], [19.6, 0], [19.2, 6], [20.4, 11], [17, 15.6], [11, 14.8], [6, 16],
  [0.2, 14.6], [0.8, 10], [0.4, 4.6], [7, 4.2], [10, 4.9], [14.2, 4.4], [14.8, 8], [14, 11], [9, 10.6], [8.6, 9],
  [11.6, 7.4], [7.5, 7.8], [4, 7], [4.6, 9.5], [3.2, 13], [7, 12.2], [11, 12.6], [15.9, 13.1], [16.4, 8], [17, 2.2],
  [12, 3.4], [7, 2.6], [-0.5, 3]
]
waypoints:
  - { id: start, x: 0.5, y: 1.5 }
  - { id: a, x: 9, y: 1.2, tolerance: 3 }
  - { id: b, x: 18, y: 1.2, tolerance: 3 }
  - { id: c, x: 17, y: 14, tolerance: 3 }
  - { id: d, x: 2, y: 14, tolerance: 3 }
  - { id: e, x: 2.6, y: 5.8, tolerance: 3 }
  - { id: f, x: 13.2, y: 6.4, tolerance: 3 }
  - { id: g, x: 13.2, y: 9.8, tolerance: 3 }
  - { id: goal, x: 10, y: 9.6 }
