name: Forklift
description: A forklift backs out of its bay, drives down the aisle and slides its forks straight under a pallet.
robot:
  # The origin is the middle of the front axle. The forks are the two prongs ahead of it.
  footprint:
    [[-1.5, -0.55], [0.35, -0.55], [0.35, -0.36], [1.45, -0.36], [1.45, -0.22], [0.35, -0.22],
     [0.35, 0.22], [1.45, 0.22], [1.45, 0.36], [0.35, 0.36], [0.35, 0.55], [-1.5, 0.55]]
  margin: 0.03
  minTurnRadius: 1.2
  canReverse: true
  maxSpeed: 1.8
  maxAcceleration: 0.8
  maxLateralAcceleration: 0.7
boundary: [[0, 0], [20, 0], [20, 11], [0, 11]]
obstacles:
  - { id: west wall, polygon: [[0, 0], [2.1, 0], [2.1, 3.4], [0, 3.4]] }
  - { id: south rack, polygon: [[3.9, 0], [20, 0], [20, 3.4], [3.9, 3.4]] }
  - { id: north rack, polygon: [[0, 8], [15.1, 8], [15.1, 11], [0, 11]] }
  - { id: end rack, polygon: [[16.9, 8], [20, 8], [20, 11], [16.9, 11]] }
  - { id: pillar, circle: { center: [9, 5.2], radius: 0.25 } }
  - { id: pallet left, polygon: [[15.42, 9.2], [15.54, 9.2], [15.54, 10.4], [15.42, 10.4]] }
  - { id: pallet middle, polygon: [[15.93, 9.2], [16.07, 9.2], [16.07, 10.4], [15.93, 10.4]] }
  - { id: pallet right, polygon: [[16.46, 9.2], [16.58, 9.2], [16.58, 10.4], [16.46, 10.4]] }
zones:
  - { id: pallet bay, polygon: [[15.1, 7.5], [16.9, 7.5], [16.9, 11], [15.1, 11]], maxSpeed: 0.4 }
waypoints:
  - { id: bay, x: 3, y: 1.8, heading: -90deg }
  - { id: pallet, x: 16, y: 8.75, heading: 90deg, approach: 1.5 }
