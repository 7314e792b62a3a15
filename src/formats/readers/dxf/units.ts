import { US_SURVEY_FOOT } from "../../units.ts";

/** Each value of `$INSUNITS`, with its name and its length in metres. 0 is a drawing without units. */
export const UNIT_BY_CODE: Readonly<Record<number, readonly [name: string, metres: number] | undefined>> = {
  1: ["in", 0.0254],
  2: ["ft", 0.3048],
  3: ["miles", 1609.344],
  4: ["mm", 0.001],
  5: ["cm", 0.01],
  6: ["m", 1],
  7: ["km", 1000],
  8: ["microinches", 2.54e-8],
  9: ["mils", 2.54e-5],
  10: ["yd", 0.9144],
  11: ["ångströms", 1e-10],
  12: ["nm", 1e-9],
  13: ["µm", 1e-6],
  14: ["dm", 0.1],
  15: ["dam", 10],
  16: ["hm", 100],
  17: ["Gm", 1e9],
  18: ["astronomical units", 149_597_870_700],
  19: ["light years", 9.4607304725808e15],
  20: ["parsecs", 3.085677581491367e16],
  21: ["US survey feet", US_SURVEY_FOOT],
  22: ["US survey inches", US_SURVEY_FOOT / 12],
  23: ["US survey yards", US_SURVEY_FOOT * 3],
  24: ["US survey miles", US_SURVEY_FOOT * 5280],
};
