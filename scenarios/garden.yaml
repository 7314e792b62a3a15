name: Garden
description: A mower cuts a lawn with a pond, a flower bed and two trees, and goes back to its dock.
robot: { radius: 0.25, preferredMargin: 0.05, maxSpeed: 0.6 }
cover: { width: 0.5, overlap: 0.05 }
boundary: [[0, 0], [13, 0], [13, 5], [7, 5], [7, 9], [0, 9]]
obstacles:
  - { id: pond, circle: { center: [3.2, 6.2], radius: 1.1 } }
  - { id: flower bed, polygon: [[8.5, 1.9], [11, 1.9], [11, 3], [8.5, 3]] }
  - { id: apple tree, circle: { center: [5.2, 2.4], radius: 0.2 } }
  - { id: pear tree, circle: { center: [2.4, 2.8], radius: 0.2 } }
stations:
  - { id: dock, x: 1, y: 0.8, heading: 0 }
waypoints: [dock, dock]
