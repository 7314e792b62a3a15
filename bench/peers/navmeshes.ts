// The two navigation mesh libraries, set up alike. Both have y up, so the floor's y is their z.
import { DEFAULT_QUERY_FILTER, findPath } from "navcat";
import { generateSoloNavMesh as generateNavcatMesh } from "navcat/blocks";
import { init, NavMeshQuery } from "recast-navigation";
import { generateSoloNavMesh as generateRecastMesh } from "recast-navigation/generators";
import { distance, type Point } from "../../src/geometry/point.ts";
import { type Span, straightSpan } from "../../src/geometry/span.ts";
import { gridPlacement } from "../../src/world/grid.ts";
import { timed, warmTimes } from "../support/figures.ts";
import type { Outcome } from "./outcome.ts";
import { type Query, type Suite, withAWay } from "./suites.ts";

/** Builds a mesh, and gives the query on it: the corners of a path, if the library reports success. */
type Peer = (floor: Floor) => (from: Point, to: Point) => Point[] | undefined;

interface Floor {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  readonly voxel: number;
  /** In voxels. The ledge filter takes one more. */
  readonly erosion: number;
  /** How far from an end the mesh is looked for. */
  readonly extent: number;
}

const VOXEL_HEIGHT = 0.2;
const SIMPLIFICATION_ERROR = 1.3;
/** In voxels. Both libraries crash at 0. */
const DETAIL_SAMPLE_DISTANCE = 6;

await init();

export const recast: Peer = ({ positions, indices, voxel, erosion, extent }) => {
  const built = generateRecastMesh(positions, indices, {
    cs: voxel,
    ch: VOXEL_HEIGHT,
    walkableRadius: erosion,
    walkableHeight: 2,
    walkableClimb: 1,
    minRegionArea: 0,
    mergeRegionArea: 20,
    maxSimplificationError: SIMPLIFICATION_ERROR,
    maxEdgeLen: 0,
    detailSampleDist: DETAIL_SAMPLE_DISTANCE,
  });
  if (!built.success) throw new Error(built.error);
  const query = new NavMeshQuery(built.navMesh, { maxNodes: 65_535 });
  const options = { halfExtents: { x: extent, y: extent, z: extent }, maxPathPolys: 4096, maxStraightPathPoints: 2048 };
  return (from, to) => {
    const { success, path } = query.computePath(
      { x: from[0], y: 0, z: from[1] },
      { x: to[0], y: 0, z: to[1] },
      options,
    );
    return success ? path.map(({ x, z }) => [x, z]) : undefined;
  };
};

export const navcat: Peer = ({ positions, indices, voxel, erosion, extent }) => {
  const { navMesh } = generateNavcatMesh(
    { positions, indices },
    {
      cellSize: voxel,
      cellHeight: VOXEL_HEIGHT,
      walkableRadiusVoxels: erosion,
      walkableRadiusWorld: erosion * voxel,
      walkableHeightVoxels: 2,
      walkableHeightWorld: 2 * VOXEL_HEIGHT,
      walkableClimbVoxels: 1,
      walkableClimbWorld: VOXEL_HEIGHT,
      walkableSlopeAngleDegrees: 60,
      borderSize: 0,
      minRegionArea: 0,
      mergeRegionArea: 400,
      maxSimplificationError: SIMPLIFICATION_ERROR,
      maxEdgeLength: 0,
      maxVerticesPerPoly: 6,
      detailSampleDistance: DETAIL_SAMPLE_DISTANCE * voxel,
      detailSampleMaxError: VOXEL_HEIGHT,
    },
  );
  return (from, to) => {
    const { success, path } = findPath(
      navMesh,
      [from[0], 0, from[1]],
      [to[0], 0, to[1]],
      [extent, extent, extent],
      DEFAULT_QUERY_FILTER,
    );
    return success ? path.map(({ position }) => [position[0], position[2]]) : undefined;
  };
};

export function runPeer(peer: Peer, suite: Suite): Outcome {
  const floor = floorOf(suite);
  const { result: find, ms: setUp } = timed(() => peer(floor));
  const ask = ({ waypoints: [from, to] }: Query) => find(from, to);
  const first = suite.queries.map((query) => timed(() => ask(query)));
  return {
    setUp,
    cold: first.filter((_, i) => suite.queries[i].shortest !== null).map(({ ms }) => ms),
    warm: warmTimes(withAWay(suite), ask),
    replan: [],
    paths: first.map(({ result }) => result && legsOf(result)),
  };
}

/** A polyline can be followed only by stopping at each corner. The time to turn there is not counted. */
const legsOf = (corners: readonly Point[]): Span[] =>
  corners
    .slice(1)
    .flatMap((to, i) => (distance(corners[i], to) > 0 ? [{ ...straightSpan(corners[i], to), stop: true }] : []));

/** The free cells as a flat floor: a rectangle for each run of them in a row. */
function floorOf({ map, robot: { radius } }: Suite): Floor {
  const voxelsPerCell = Math.ceil((4 * map.resolution) / radius - 1e-9);
  const voxel = map.resolution / voxelsPerCell;
  const inset = 1 / voxelsPerCell / 20;
  const place = gridPlacement(map);
  const positions: number[] = [];
  const addTriangle = (...corners: Point[]) => {
    for (const [x, z] of corners.map((corner) => place(...corner))) positions.push(x, 0, z);
  };
  for (const [row, from, to] of freeRuns(map)) {
    const [left, right, bottom, top] = [from + inset, to - inset, row + inset, row + 1 - inset];
    addTriangle([left, bottom], [left, top], [right, top]);
    addTriangle([left, bottom], [right, top], [right, bottom]);
  }
  // These two set the mesh's bounds, and so keep the voxels in step with the cells.
  const [farX, farY] = [map.width + 2, map.height + 2];
  addTriangle([-2, -2], [-2, -2 + inset], [-2 + inset, -2]);
  addTriangle([farX, farY], [farX, farY - inset], [farX - inset, farY]);
  return {
    positions: Float32Array.from(positions),
    indices: Uint32Array.from({ length: positions.length / 3 }, (_, i) => i),
    voxel,
    erosion: Math.ceil(radius / voxel - 1e-9) - 1,
    extent: Math.max(0.5, 2 * radius),
  };
}

function* freeRuns({ runs, width }: Suite["map"]): Generator<[row: number, from: number, to: number]> {
  let end = 0;
  for (const [i, count] of runs.entries()) {
    let cell = end;
    end += count;
    while (i % 2 === 0 && cell < end) {
      const row = Math.floor(cell / width);
      const next = Math.min(end, (row + 1) * width);
      yield [row, cell - row * width, next - row * width];
      cell = next;
    }
  }
}
