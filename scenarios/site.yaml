name: A small site
description: A cart goes between stations along a one-way loop of lanes, and keeps to the rules of each zone.
robot: { radius: 0.35, margin: 0.05, maxSpeed: 1.5, canReverse: true, maxReverseSpeed: 0.4 }
boundary: [[0, 0], [30, 0], [30, 17], [0, 17]]
obstacles:
  - { id: south rack, polygon: [[7, 4.5], [18, 4.5], [18, 6.5], [7, 6.5]] }
  - { id: north rack, polygon: [[7, 9.5], [18, 9.5], [18, 11.5], [7, 11.5]] }
  - { id: partition, polygon: [[23, 5], [23.4, 5], [23.4, 12], [23, 12]] }
stations:
  - { id: charger, x: 1.5, y: 3, heading: 0 }
  - { id: goods in, x: 20.5, y: 8, heading: 90deg, wait: 2 }
  - { id: packing, x: 12, y: 15.8, heading: 90deg, approach: 1, depart: 3.6, wait: 2 }
  - { id: dispatch, x: 1.5, y: 13, heading: 180deg }
  - { id: workshop, x: 26.5, y: 15 }
lanes:
  - { id: south, points: [[4.5, 3], [20.5, 3]], oneWay: true }
  - { id: east, points: [[20.5, 3], [20.5, 13]], oneWay: true }
  - { id: north, points: [[20.5, 13], [4.5, 13]], oneWay: true }
  - { id: west, points: [[4.5, 13], [4.5, 3]], oneWay: true, maxSpeed: 0.8 }
  - { id: to the charger, points: [[4.5, 3], [1.5, 3]] }
  - { id: to packing, points: [[12, 13], [12, 15.8]] }
  - { id: to dispatch, points: [[4.5, 13], [1.5, 13]] }
zones:
  - { id: crossing, polygon: [[11, 1], [14, 1], [14, 4.5], [11, 4.5]], maxSpeed: 0.5 }
  - { id: aisle, polygon: [[7, 6.5], [18, 6.5], [18, 9.5], [7, 9.5]], direction: 180deg }
  - { id: corridor, polygon: [[23.4, 5], [27, 5], [27, 12], [23.4, 12]], keep: right }
  - { id: walkway, polygon: [[23, 0], [30, 0], [30, 2.5], [23, 2.5]], cost: 4 }
waypoints: [charger, goods in, packing, dispatch]
