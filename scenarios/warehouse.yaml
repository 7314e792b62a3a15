name: Warehouse
description: A picking round among racks, from the charger to the dock.
robot: { radius: 0.4, margin: 0.05, preferredMargin: 0.25, maxSpeed: 2, maxAcceleration: 1.2, maxLateralAcceleration: 1.2 }
boundary: [[0, 0], [32, 0], [32, 20], [0, 20]]
obstacles:
  - { id: rack A1, polygon: [[5, 15.5], [14, 15.5], [14, 16.7], [5, 16.7]] }
  - { id: rack A2, polygon: [[17, 15.5], [26, 15.5], [26, 16.7], [17, 16.7]] }
  - { id: rack B1, polygon: [[5, 11.5], [14, 11.5], [14, 12.7], [5, 12.7]] }
  - { id: rack B2, polygon: [[17, 11.5], [26, 11.5], [26, 12.7], [17, 12.7]] }
  - { id: rack C1, polygon: [[5, 7.5], [14, 7.5], [14, 8.7], [5, 8.7]] }
  - { id: rack C2, polygon: [[17, 7.5], [26, 7.5], [26, 8.7], [17, 8.7]] }
  - { id: pallet, polygon: [[20.6, 13.9], [21.8, 14.1], [21.65, 15.1], [20.45, 14.9]] }
  - { id: pillar 1, circle: { center: [9, 4], radius: 0.35 } }
  - { id: pillar 2, circle: { center: [22, 4], radius: 0.35 } }
  - { id: fence, polyline: [[26, 0], [26, 4.5], [28.5, 4.5]] }
zones:
  - { id: loading bay, polygon: [[26, 0], [32, 0], [32, 4.5], [26, 4.5]], maxSpeed: 0.7 }
waypoints:
  - { id: charger, x: 2, y: 2, heading: 0 }
  - { id: pick 1, x: 10, y: 10.1, stop: true }
  - { id: pick 2, x: 11, y: 18.2, stop: true }
  - { id: pick 3, x: 23.5, y: 14, stop: true }
  - { id: dock, x: 29, y: 1, heading: -90deg, approach: 1.2 }
