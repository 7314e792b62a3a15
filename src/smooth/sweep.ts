// Walking a window along the belt.
import type { Pricer } from "./price.ts";
import { isPulley, type Line, type Stretch, type Wheel, withRadii } from "./wheel.ts";
import { Window } from "./window.ts";

/** How many wheels a window holds on either side of its own. It ends sooner at a gate, past which nothing can change. */
const SPREAD = 3;

/** What to do at each wheel. */
export interface Visitor {
  wants(wheel: Wheel): boolean;
  /** Makes trials. The belt takes up the one that won, if any did. */
  visit(window: Window): void;
}

/**
 * Visits each wheel once, and returns the belt as it then is. `pass` tells one sweep from another.
 * The belt is held as two stacks that meet at the window, so a change costs the same however long the belt is.
 */
export function sweep(belt: Stretch, pass: number, closed: boolean, pricer: Pricer, visitor: Visitor): Stretch {
  const wheels: Wheel[] = [];
  const lines: (Line | undefined)[] = [belt.lines[0]];
  const wheelsAhead = belt.wheels.toReversed();
  const linesAhead = belt.lines.slice(1).reverse();
  const advance = () => {
    wheels.push(wheelsAhead.pop() as Wheel);
    lines.push(linesAhead.pop());
  };
  while (wheelsAhead.length > 0) {
    advance();
    const wheel = wheels[wheels.length - 1];
    // The gate at which a lap is cut open stands at both ends, so it waits for a sweep that cuts elsewhere.
    const isCut = closed && (wheels.length === 1 || wheelsAhead.length === 0);
    if (isCut || wheel.post.visited === pass || !visitor.wants(wheel)) continue;
    wheel.post.visited = pass;

    const index = wheels.length - 1;
    let first = Math.max(0, index - 1);
    while (first > 0 && first > index - SPREAD && isPulley(wheels[first])) first--;
    for (let i = 0; i < SPREAD && wheelsAhead.length > 0 && (i === 0 || isPulley(wheels[index + i])); i++) advance();
    const stretch = { wheels: wheels.slice(first), lines: lines.slice(first) };
    const window = new Window(stretch, index - first, pricer);
    visitor.visit(window);
    const result = window.improved ?? stretch;
    wheels.length = first;
    lines.length = first + 1;
    for (let i = result.wheels.length - 1; i >= 0; i--) {
      wheelsAhead.push(result.wheels[i]);
      linesAhead.push(result.lines[i + 1]);
    }
    // The window's first wheel lacks its own window here, and is behind the sweep in any case.
    advance();
  }
  return { wheels, lines };
}

/** The same lap, cut open at the gate that `choose` picks from the indexes of all its gates. */
export function recut({ wheels, lines }: Stretch, choose: (gates: readonly number[]) => number): Stretch {
  const last = wheels.length - 1;
  const at = choose([...wheels.keys()].filter((i) => i < last && !isPulley(wheels[i])));
  const whole = [withRadii(wheels[0], wheels[last].radiusIn, wheels[0].radiusOut), ...wheels.slice(1, last)];
  const leaving = lines.slice(1, last + 1);
  return {
    wheels: [...whole.slice(at), ...whole.slice(0, at + 1)],
    lines: [undefined, ...leaving.slice(at), ...leaving.slice(0, at), undefined],
  };
}
