export const METRES_PER_UNIT: ReadonlyMap<string, number> = new Map([
  ["mm", 0.001],
  ["cm", 0.01],
  ["dm", 0.1],
  ["m", 1],
  ["km", 1000],
  ["in", 0.0254],
  ["ft", 0.3048],
  ["yd", 0.9144],
]);

/** Two parts in a million longer than the foot, which is metres across a state plane. */
export const US_SURVEY_FOOT = 1200 / 3937;
