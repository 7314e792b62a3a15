name: Unmapped
description: >-
  Only the robot's laser knows of the pallets, and of the trolley that stands in the doorway for half a minute.
robot: { radius: 0.3, margin: 0.1, maxAcceleration: 0.8, maxAngularSpeed: 1.5 }
boundary: [[0, 0], [24, 0], [24, 10], [0, 10]]
obstacles:
  - { id: south wall, polygon: [[16, 0], [16.3, 0], [16.3, 4.2], [16, 4.2]] }
  - { id: north wall, polygon: [[16, 5.8], [16.3, 5.8], [16.3, 10], [16, 10]] }
waypoints:
  - { id: store, x: 1.5, y: 5 }
  - { id: dock, x: 22, y: 7.5, heading: 0, approach: 0.6 }
simulation:
  laser: { beams: 360, range: 6 }
  unmapped:
    - { id: pallet, polygon: [[6, 4.5], [7.2, 4.5], [7.2, 5.3], [6, 5.3]] }
    - { id: second pallet, polygon: [[10, 5.2], [10.8, 5.2], [10.8, 6.4], [10, 6.4]] }
    - { id: trolley, polygon: [[15.8, 4.6], [16.6, 4.6], [16.6, 5.4], [15.8, 5.4]], until: 30 }
