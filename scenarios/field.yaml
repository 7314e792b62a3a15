name: Field
description: A tractor works a field with a pylon in it. It turns in the headlands, and skips rows to make room for that.
robot:
  footprint: [[-1, -1.1], [3, -1.1], [3, 1.1], [-1, 1.1]]
  margin: 0.2
  minTurnRadius: 4.5
  maxSpeed: 3
  maxAcceleration: 0.7
cover: { width: 6, overlap: 0.2 }
boundary: [[0, 0], [170, 0], [178, 70], [120, 118], [12, 104]]
obstacles:
  - { id: pylon, polygon: [[86, 52], [92, 52], [92, 58], [86, 58]] }
waypoints:
  - { id: gate, x: 14, y: 5, heading: 0 }
