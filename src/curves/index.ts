// The published curve methods as plain functions. They know nothing of obstacles: only a plan is proven clear.
export type { Point } from "../geometry/point.ts";
export type { Span, Triangle } from "../geometry/span.ts";
export type { Blend } from "../scenario/scenario.ts";
export { circularLeg, circularSpline } from "./circular/hermite.ts";
export { type ConicCurvature, type CurvatureShape, classifyConic } from "./conic/classify.ts";
export { conicNurbs, type Nurbs } from "./conic/nurbs.ts";
export type { Conic } from "./conic/piece.ts";
export { weightByCrossRatio, weightThrough, weightTouching } from "./conic/weights.ts";
export { hybridSpan } from "./hybrid/span.ts";
export { type HybridOptions, hybridKnots, hybridSpline } from "./hybrid/spline.ts";
export type { Directed, Knot, Moving, SplineOptions, Station } from "./knot.ts";
export { osculatingCubic, osculatingLeg, osculatingSpline } from "./osculating/spline.ts";
export { countOsculatingSpans, inflectionsOf, osculatingSpans, osculatingWeights } from "./osculating/two-point.ts";
export { type GuideCorner, tensionBSpline } from "./tension/guided.ts";
export { type Interval, type Tensions, tensionSpan } from "./tension/span.ts";
export { type TensionOptions, type TensionStation, tensionSpline } from "./tension/spline.ts";
