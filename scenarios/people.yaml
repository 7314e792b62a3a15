name: People
description: >-
  One person crosses, one comes head on, and one dawdles ahead. None gives way. Run the simulation to see them.
robot: { radius: 0.3, margin: 0.1, maxSpeed: 1.2, maxAcceleration: 0.8, maxAngularSpeed: 1.5 }
boundary: [[0, 0], [26, 0], [26, 14], [0, 14]]
obstacles:
  - { id: counter, polygon: [[10, 6], [20, 6], [20, 8], [10, 8]] }
waypoints:
  - { id: kitchen, x: 1.5, y: 3 }
  - { id: corner, x: 23, y: 7, tolerance: 1.5 }
  - { id: table, x: 3, y: 11 }
simulation:
  walkers:
    - { id: Ada, points: [[6.5, 11], [6.5, 0.5]], speed: 1.1 }
    - { id: Ben, points: [[25, 4.6], [2, 4.2]], speed: 1, from: 8 }
    - { id: Cy, points: [[15, 10], [1, 10.5]], speed: 0.35, from: 24 }
