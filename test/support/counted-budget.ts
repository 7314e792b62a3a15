// What src imports as its budgets under `npm test`: a `timeLimit` counts work, so no plan depends on the machine's speed.
export { unlimited, workBudget, workBudget as clockBudget } from "../../src/model/budget.ts";
