import type { CurveName } from "../model/scenario.ts";
import { circularFamily } from "./circular/family.ts";
import { conicFamily } from "./conic/family.ts";
import type { CurveFamily } from "./family.ts";
import { hybridFamily } from "./hybrid/family.ts";
import { osculatingFamily } from "./osculating/family.ts";
import { tensionFamily } from "./tension/family.ts";

export const FAMILIES: Record<CurveName, CurveFamily> = {
  conic: conicFamily,
  circular: circularFamily,
  osculating: osculatingFamily,
  hybrid: hybridFamily,
  tension: tensionFamily,
};
