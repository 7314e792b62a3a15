// Walking a window along the path.
import type { CostFunction } from "./cost.ts";
import { type Chain, type CircleTangent, isCornerArc, type TurningCircle, withRadii } from "./turning-circles.ts";
import { Window } from "./window.ts";

/** How many turning circles a window holds on either side of its own. It ends sooner at a biarc, past which nothing can change. */
const SPREAD = 3;

/** What to do at each turning circle. */
export interface Visitor {
  wants(circle: TurningCircle): boolean;
  /** Makes trials. The path takes up the one that won, if any did. */
  visit(window: Window): void;
}

/**
 * Visits each turning circle once, and returns the path as it then is. `pass` tells one sweep from another.
 * The path is held as two stacks that meet at the window, so a change costs the same however long the path is.
 */
export function sweep(chain: Chain, pass: number, closed: boolean, costs: CostFunction, visitor: Visitor): Chain {
  const circles: TurningCircle[] = [];
  const lines: (CircleTangent | undefined)[] = [chain.lines[0]];
  const circlesAhead = chain.circles.toReversed();
  const linesAhead = chain.lines.slice(1).reverse();
  const advance = () => {
    circles.push(circlesAhead.pop() as TurningCircle);
    lines.push(linesAhead.pop());
  };
  while (circlesAhead.length > 0) {
    advance();
    const circle = circles[circles.length - 1];
    const isEnd = circles.length === 1 || circlesAhead.length === 0;
    // The biarc at which a lap is cut open stands at both ends, so it waits for a sweep that cuts elsewhere.
    if (isEnd && closed) continue;
    if (isEnd && isFixed(circle)) {
      circle.anchor.step = 0;
      continue;
    }
    if (circle.anchor.visited === pass || !visitor.wants(circle)) continue;
    circle.anchor.visited = pass;

    const index = circles.length - 1;
    let first = Math.max(0, index - 1);
    while (first > 0 && first > index - SPREAD && isCornerArc(circles[first])) first--;
    for (let i = 0; i < SPREAD && circlesAhead.length > 0 && (i === 0 || isCornerArc(circles[index + i])); i++)
      advance();
    const chain = { circles: circles.slice(first), lines: lines.slice(first) };
    const window = new Window(chain, index - first, costs);
    visitor.visit(window);
    const result = window.improved ?? chain;
    while (circles.length > first) {
      circles.pop();
      lines.pop();
    }
    for (let i = result.circles.length - 1; i >= 0; i--) {
      circlesAhead.push(result.circles[i]);
      linesAhead.push(result.lines[i + 1]);
    }
    // The window's first turning circle lacks its own window here, and is behind the sweep in any case.
    advance();
  }
  return { circles, lines };
}

/** At an end of the path, a waypoint with no heading and no tolerance leaves nothing to vary. */
const isFixed = ({ anchor: { waypoint } }: TurningCircle): boolean =>
  waypoint !== undefined && waypoint.heading === undefined && !waypoint.tolerance;

/** The same lap, cut open at the biarc that `choose` picks from the indexes of all its biarcs. */
export function recut({ circles, lines }: Chain, choose: (biarcs: readonly number[]) => number): Chain {
  const last = circles.length - 1;
  const at = choose([...circles.keys()].filter((i) => i < last && !isCornerArc(circles[i])));
  const whole = [withRadii(circles[0], circles[last].radiusIn, circles[0].radiusOut), ...circles.slice(1, last)];
  const leaving = lines.slice(1, last + 1);
  return {
    circles: [...whole.slice(at), ...whole.slice(0, at + 1)],
    lines: [undefined, ...leaving.slice(at), ...leaving.slice(0, at), undefined],
  };
}
