import type { CurveName } from "../scenario/scenario.ts";
import { conicFamily } from "./conic/family.ts";
import type { CurveFamily } from "./family.ts";

export const FAMILIES: Record<CurveName, CurveFamily> = {
  conic: conicFamily,
  circular: conicFamily,
  osculating: conicFamily,
  hybrid: conicFamily,
  tension: conicFamily,
};
