name: The weight rule
description: Drag the post up into the control triangle. The weight rises and the curve bends, while the triangle stays put.
fairing: false
robot: { radius: 0.25, margin: 0.1 }
boundary: [[0, 0], [16, 0], [16, 9], [0, 9]]
obstacles:
  - { id: post, circle: { center: [5, 2.6], radius: 0.45 } }
  - { id: crate, polygon: [[10.2, 3.6], [11.4, 3.4], [11.6, 5.6], [10.5, 5.8]] }
waypoints:
  - { id: start, x: 1, y: 1.5 }
  - { id: crest, x: 5, y: 8, tolerance: 4 }
  - { id: dip, x: 11, y: 1, tolerance: 4 }
  - { id: goal, x: 15, y: 7.5 }
