name: Fleet
description: >-
  Twelve robots carry between the racks and the packing tables, and a forklift between the docks. The narrow aisle is
  one-way, and Ada walks to and fro across the hall. Run the simulation to see them.
traffic: true
boundary:
  [[0, 0], [16.7, 0], [16.7, -3], [18.3, -3], [18.3, 0], [35, 0],
   [35, 22], [18.3, 22], [18.3, 25], [16.7, 25], [16.7, 22], [0, 22]]
obstacles:
  - { id: rack A, polygon: [[7, 3.5], [15, 3.5], [15, 4.5], [7, 4.5]] }
  - { id: rack B, polygon: [[20, 3.5], [28, 3.5], [28, 4.5], [20, 4.5]] }
  - { id: rack C, polygon: [[7, 8], [15, 8], [15, 9], [7, 9]] }
  - { id: rack D, polygon: [[20, 8], [28, 8], [28, 9], [20, 9]] }
  - { id: rack E, polygon: [[7, 10.6], [15, 10.6], [15, 11.6], [7, 11.6]] }
  - { id: rack F, polygon: [[20, 10.6], [28, 10.6], [28, 11.6], [20, 11.6]] }
  - { id: rack G, polygon: [[7, 15], [15, 15], [15, 16], [7, 16]] }
  - { id: rack H, polygon: [[20, 15], [28, 15], [28, 16], [20, 16]] }
zones:
  - { id: one-way, polygon: [[7, 9], [28, 9], [28, 10.6], [7, 10.6]], direction: 0 }
stations:
  - { id: pack 1, x: 1.2, y: 3, wait: 2 }
  - { id: pack 2, x: 1.2, y: 7.5, wait: 2 }
  - { id: pack 3, x: 1.2, y: 12, wait: 2 }
  - { id: pack 4, x: 1.2, y: 16, wait: 2 }
  - { id: ship 1, x: 33.8, y: 3, wait: 2 }
  - { id: ship 2, x: 33.8, y: 7.5, wait: 2 }
  - { id: ship 3, x: 33.8, y: 12, wait: 2 }
  - { id: ship 4, x: 33.8, y: 16, wait: 2 }
  - { id: A1, x: 9, y: 2.8, wait: 2 }
  - { id: A2, x: 13, y: 5.2, wait: 2 }
  - { id: B1, x: 26, y: 2.8, wait: 2 }
  - { id: B2, x: 22, y: 5.2, wait: 2 }
  - { id: C1, x: 9, y: 7.3, wait: 2 }
  - { id: D1, x: 26, y: 7.3, wait: 2 }
  - { id: E1, x: 9, y: 12.3, wait: 2 }
  - { id: F1, x: 26, y: 12.3, wait: 2 }
  - { id: G1, x: 13, y: 14.3, wait: 2 }
  - { id: G2, x: 9, y: 16.7, wait: 2 }
  - { id: H1, x: 22, y: 14.3, wait: 2 }
  - { id: H2, x: 26, y: 16.7, wait: 2 }
  - { id: inbound, x: 3, y: 20, heading: 180deg, approach: 1, depart: 2, wait: 4 }
  - { id: outbound, x: 32, y: 20, heading: 0, approach: 1, depart: 2, wait: 4 }
# The main robot is the forklift. A closed list of waypoints is a mission that repeats.
robot:
  footprint: [[-1.2, -0.5], [1.2, -0.5], [1.2, 0.5], [-1.2, 0.5]]
  margin: 0.1
  minTurnRadius: 1.2
  canReverse: true
  maxSpeed: 1.5
  maxReverseSpeed: 0.7
  priority: 1
waypoints: [inbound, outbound]
closed: true
robots:
  - id: r1
    robot: &carrier { radius: 0.3, margin: 0.1, maxSpeed: 1.2, maxAngularSpeed: 1.5 }
    waypoints: [pack 1, B2]
    closed: true
  - { id: r2, robot: *carrier, waypoints: [pack 2, ship 3], closed: true }
  - { id: r3, robot: *carrier, waypoints: [pack 3, D1], closed: true }
  - { id: r4, robot: *carrier, waypoints: [pack 4, H1], closed: true }
  - { id: r5, robot: *carrier, waypoints: [ship 1, A2], closed: true }
  - { id: r6, robot: *carrier, waypoints: [ship 2, E1], closed: true }
  - { id: r7, robot: *carrier, waypoints: [ship 3, C1], closed: true }
  - { id: r8, robot: *carrier, waypoints: [ship 4, G1], closed: true }
  - { id: r9, robot: *carrier, waypoints: [A1, pack 3], closed: true }
  - { id: r10, robot: *carrier, waypoints: [B1, ship 4, F1], closed: true }
  - { id: r11, robot: *carrier, waypoints: [G2, pack 1], closed: true }
  - { id: r12, robot: *carrier, waypoints: [H2, ship 1], closed: true }
simulation:
  walkers:
    - { id: Ada, points: [[17.5, -2.5], [17.5, 24.5]], speed: 1, closed: true }
