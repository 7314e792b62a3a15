// The edges of meshes, seen from above.
import type { Point } from "../../../geometry/point.ts";
import { refuse } from "../../refusal.ts";
import { type Entity, hasFlag, numberIn, numbersIn, POLYLINE, partBetween, pointIn, pointsIn } from "./drawing.ts";

/** Of a polyface's vertices, those without this flag list the corners of a face. */
const HAS_PLACE = 64;
const SMOOTHED = 8;

const closing = (points: readonly Point[]): Point[] => [...points, ...points.slice(0, 1)];

const faceOf = (corners: readonly number[], vertices: readonly Point[], { line }: Entity): Point[] =>
  closing(corners.map((corner) => vertices[corner] ?? refuse("This mesh names a vertex that it does not have.", line)));

/** Corners count from 1. A negative one starts an edge that is hidden, but no less there. */
export function polyfaceLines({ children }: Entity): Point[][] {
  const vertices = children.filter((child) => hasFlag(child, HAS_PLACE)).map((vertex) => pointIn(vertex, 10));
  return children
    .filter((child) => !hasFlag(child, HAS_PLACE))
    .map((face) => {
      const corners = [71, 72, 73, 74].map((code) => Math.abs(numberIn(face, code, 0)) - 1);
      return faceOf(
        corners.filter((corner) => corner >= 0),
        vertices,
        face,
      );
    });
}

/** The rows and columns of the frame. A smoothed surface's own vertices are left out. */
export function gridMeshLines(mesh: Entity): Point[][] {
  const [rows, columns] = [numberIn(mesh, 71), numberIn(mesh, 72)];
  const vertices = mesh.children.filter((vertex) => !hasFlag(vertex, SMOOTHED)).map((vertex) => pointIn(vertex, 10));
  if (![rows, columns].every((count) => Number.isInteger(count) && count > 0) || rows * columns !== vertices.length)
    refuse(`This mesh claims ${rows} × ${columns} vertices, and has ${vertices.length}.`, mesh.line);
  const lines = (count: number, length: number, closedBy: number, indexOf: (line: number, step: number) => number) =>
    Array.from({ length: count }, (_, line) => {
      const points = Array.from({ length }, (_, step) => vertices[indexOf(line, step)]);
      return hasFlag(mesh, closedBy) ? closing(points) : points;
    });
  return [
    ...lines(rows, columns, POLYLINE.closedAcross, (row, column) => row * columns + column),
    ...lines(columns, rows, POLYLINE.closed, (column, row) => row * columns + column),
  ];
}

/** Each face is the number of its corners, and then their indices. */
export function meshLines(mesh: Entity): Point[][] {
  const vertices = pointsIn(partBetween(mesh, 92, 93), 10);
  const list = numbersIn(partBetween(mesh, 93, 94), 90);
  const faces: Point[][] = [];
  for (let at = 0; at < list.length; at += list[at] + 1) {
    const corners = list.slice(at + 1, at + 1 + list[at]);
    if (corners.length !== list[at]) refuse(`A face of this mesh claims ${list[at]} corners.`, mesh.line);
    faces.push(faceOf(corners, vertices, mesh));
  }
  return faces;
}
