name: Mecanum carrier
description: A long carrier turns end on for a door as it drives, keeps its camera on a rack, and slides sideways into a slot.
robot:
  drive: holonomic
  footprint: [[-1, -0.35], [1, -0.35], [1, 0.35], [-1, 0.35]]
  margin: 0.05
  maxSpeed: 1.2
  maxAcceleration: 0.8
  maxLateralAcceleration: 0.8
  maxAngularSpeed: 1
  maxAngularAcceleration: 1.5
boundary: [[0, 0], [20, 0], [20, 10], [0, 10]]
obstacles:
  - { id: south wall, polygon: [[5.9, 0], [6.1, 0], [6.1, 5.4], [5.9, 5.4]] }
  - { id: north wall, polygon: [[5.9, 6.6], [6.1, 6.6], [6.1, 10], [5.9, 10]] }
  - { id: rack, polygon: [[11, 8.8], [15, 8.8], [15, 10], [11, 10]] }
  - { id: west bench, polygon: [[9, 0], [14.7, 0], [14.7, 1.2], [9, 1.2]] }
  - { id: east bench, polygon: [[17.3, 0], [20, 0], [20, 1.2], [17.3, 1.2]] }
waypoints:
  - { id: start, x: 2, y: 2.5, heading: 90deg }
  - { id: rack west, x: 10.5, y: 6 }
  - { id: rack east, x: 15.5, y: 6, face: [13, 9.4] }
  - { id: slot, x: 16, y: 0.6, heading: 180deg }
