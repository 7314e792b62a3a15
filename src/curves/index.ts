// The published curve methods as plain functions. They know nothing of obstacles: only a plan is proven clear.
export type { Point } from "../geometry/point.ts";
export type { Span, Triangle } from "../geometry/span.ts";
export { circularLeg, circularSpline } from "./circular/hermite.ts";
export { classifyConic } from "./conic/classify.ts";
export { conicNurbs } from "./conic/nurbs.ts";
export { weightByCrossRatio, weightThrough, weightTouching } from "./conic/weights.ts";
export { hybridLeg, hybridSpline } from "./hybrid/spline.ts";
export type { Knot, SplinePoint as Station } from "./knot.ts";
export { osculatingCubic, osculatingLeg, osculatingSpline } from "./osculating/spline.ts";
export { countOsculatingSpans, inflectionsOf, osculatingSpans } from "./osculating/two-point.ts";
export { tensionBSpline } from "./tension/guided.ts";
export { tensionSpan } from "./tension/span.ts";
export { type TensionPoint as TensionStation, tensionSpline } from "./tension/spline.ts";
