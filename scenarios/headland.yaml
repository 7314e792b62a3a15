name: Headland
description: A tractor with a mower works three rows that lie closer together than it can turn, and turns in the headlands.
robot:
  # The origin is the middle of the rear axle. The mower behind it is wider than the tractor.
  footprint:
    [[-1.9, -1.2], [-0.9, -1.2], [-0.9, -0.85], [2.8, -0.85], [2.8, 0.85], [-0.9, 0.85], [-0.9, 1.2], [-1.9, 1.2]]
  margin: 0.1
  minTurnRadius: 3.5
  canReverse: true
  maxSpeed: 2.2
  maxAcceleration: 0.7
  maxLateralAcceleration: 0.8
boundary: [[-13, -6], [38, -6], [38, 14], [-13, 14]]
obstacles:
  - { id: vines 1, polyline: [[0, -2], [30, -2]] }
  - { id: vines 2, polyline: [[0, 2], [30, 2]] }
  - { id: vines 3, polyline: [[0, 6], [30, 6]] }
  - { id: vines 4, polyline: [[0, 10], [30, 10]] }
  - { id: oak, circle: { center: [-10, 12], radius: 1 } }
waypoints:
  - { id: gate, x: -4, y: 0, heading: 0 }
  - { id: row 1, x: 30, y: 0, heading: 0, approach: 30 }
  - { id: row 2, x: 0, y: 4, heading: 180deg, approach: 27 }
  - { id: row 3, x: 30, y: 8, heading: 0, approach: 30 }
