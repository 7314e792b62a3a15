import { unlimited } from "../../src/model/budget.ts";
import { isFailure } from "../../src/model/plan.ts";
import { certify } from "../../src/plan/certify.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { World } from "../../src/world/world.ts";
import { median, timed, warmTimes } from "../support/figures.ts";
import { requestsIn } from "../support/request.ts";
import { type Suite, withAWay } from "./suites.ts";

/** Fairway's stages in this process, as medians in milliseconds. Each is run alone, and fitting is what is left over. */
export function timeStages(suite: Suite) {
  const { result: world, ms: index } = timed(() => new World(suite.scenario));
  const { robot } = suite;
  const requestFor = requestsIn(world, robot);
  const cases = withAWay(suite).flatMap(({ waypoints }) => {
    const request = requestFor(waypoints);
    const outcome = planPath(request);
    return isFailure(outcome) ? [] : [{ request, path: outcome.path, from: waypoints[0], to: waypoints[1] }];
  });
  const whole = warmTimes(cases, ({ request }) => planPath(request));
  const route = warmTimes(cases, ({ request, from, to }) =>
    request.router.route(from, to, robot.radius + robot.margin, unlimited),
  );
  const proofAndProfile = warmTimes(cases, ({ request, path }) => certify(path, request));
  const profile = warmTimes(cases, ({ path }) => quickestProfile(path.spans, robot, {}));
  return {
    index,
    route: median(route),
    fit: median(whole.map((ms, i) => ms - route[i] - proofAndProfile[i])),
    proof: median(proofAndProfile.map((ms, i) => ms - profile[i])),
    profile: median(profile),
    whole: median(whole),
  };
}
