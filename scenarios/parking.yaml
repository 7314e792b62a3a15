name: Parking
description: A car passes a gap at the kerb and backs into it.
robot:
  # The origin is the middle of the rear axle.
  footprint: [[-0.8, -0.9], [3.3, -0.9], [3.6, -0.6], [3.6, 0.6], [3.3, 0.9], [-0.8, 0.9]]
  margin: 0.1
  minTurnRadius: 4.2
  canReverse: true
  maxSpeed: 2.5
  maxLateralAcceleration: 1.2
boundary: [[0, 0], [32, 0], [32, 9], [0, 9]]
obstacles:
  - { id: van, polygon: [[4.6, 0.3], [9.8, 0.3], [9.8, 2.3], [4.6, 2.3]] }
  - { id: car behind, polygon: [[10.6, 0.35], [15, 0.35], [15, 2.15], [10.6, 2.15]] }
  - { id: car ahead, polygon: [[21.8, 0.35], [26.2, 0.35], [26.2, 2.15], [21.8, 2.15]] }
  - { id: across the street, polygon: [[8, 6.9], [28, 6.9], [28, 8.7], [8, 8.7]] }
waypoints:
  - { id: street, x: 2, y: 4, heading: 0 }
  - { id: gap, x: 16.2, y: 1.3, heading: 0 }
