// A planar laser among walls, each given by its two ends.
type Wall = readonly [readonly number[], readonly number[]];

export const wallsOf = (ring): Wall[] => ring.map((corner, i) => [corner, ring[(i + 1) % ring.length]]);

export function scanOf(walls: readonly Wall[], x = 0, y = 0, { beams = 360, noise = () => 0, ...more } = {}) {
  const angleIncrement = (2 * Math.PI) / beams;
  const ranges = Array.from({ length: beams }, (_, beam) => {
    const [cos, sin] = [Math.cos(beam * angleIncrement), Math.sin(beam * angleIncrement)];
    const hits = walls.map(([[ax, ay], [bx, by]]) => {
      const across = cos * (by - ay) - sin * (bx - ax);
      const share = ((ax - x) * sin - (ay - y) * cos) / across;
      const range = ((ax - x) * (by - ay) - (ay - y) * (bx - ax)) / across;
      return share >= 0 && share <= 1 && range > 0 ? range : Infinity;
    });
    return Math.min(...hits) < 10 ? Math.min(...hits) + noise() : null;
  });
  return { type: "scan", from: { x, y, heading: 0 }, angleMin: 0, angleIncrement, rangeMax: 10, ranges, ...more };
}

export const returnsOf = ({ from, angleIncrement, ranges }) =>
  ranges.flatMap((range, beam) =>
    range === null
      ? []
      : [[from.x + range * Math.cos(beam * angleIncrement), from.y + range * Math.sin(beam * angleIncrement)]],
  );
