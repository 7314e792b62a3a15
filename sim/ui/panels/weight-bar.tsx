import type { TriangleWorkings, WeightRange } from "../../../src/model/workings.ts";
import { minBy } from "../../model/search.ts";
import { barPosition } from "../../model/span-groups.ts";
import { weightText } from "../../model/words.ts";
import { useDashboard } from "../page.ts";

const TICKS = [0, 0.25, 0.5, 1, 2, 4, null];
const MOST_ROWS = 4;

const percent = (share: number) => `${share * 100}%`;

const place = (weight: number | null) => ({ left: percent(barPosition(weight)) });

const widthOf = ([low, high]: WeightRange) => barPosition(high) - barPosition(low);

const extentOf = (range: WeightRange) => ({ ...place(range[0]), width: percent(widthOf(range)) });

const rangeText = ([low, high]: WeightRange) => `${weightText(low)} to ${weightText(high)}`;

/** Every weight from 0 to infinity: those that are forbidden, the one preferred and the one chosen. */
export function WeightBar({ workings }: { workings: TriangleWorkings }) {
  const { litSegment } = useDashboard().view;
  const { segments, forbidden, preferred, weight, contact } = workings;
  const intervals = segments.flatMap(({ forbids, owner }, index) => (forbids ? [{ forbids, owner, index }] : []));
  const lit = intervals.find(({ index }) => index === litSegment.value);
  const rank = ({ index, forbids }: (typeof intervals)[number]) => (index === contact?.segment ? 2 : widthOf(forbids));
  const rows = intervals.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST_ROWS);
  const unlight = () => (litSegment.value = undefined);

  /** Lights the narrowest interval under the pointer. */
  function point({ clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left) / width;
    const under = intervals.filter(
      ({ forbids }) => barPosition(forbids[0]) <= share && share <= barPosition(forbids[1]),
    );
    litSegment.value = minBy(under, ({ forbids }) => widthOf(forbids))?.index;
  }

  return (
    <div class="weights">
      <div
        class="bar"
        role="img"
        aria-label={`Forbidden weights: ${forbidden.map(rangeText).join(", ") || "none"}`}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && unlight()}
      >
        {forbidden.map((range) => (
          <span key={range[0]} class="forbidden" style={extentOf(range)} />
        ))}
        {lit && <span class="lit" style={extentOf(lit.forbids)} />}
        <span class="preferred" style={place(preferred)} />
        <span class="chosen" style={place(weight)} />
      </div>
      <div class="ticks" aria-hidden="true">
        {TICKS.map((tick) => (
          <span key={tick} style={place(tick)}>
            {weightText(tick)}
          </span>
        ))}
      </div>
      <p class="legend muted" aria-hidden="true">
        <i class="chosen" /> chosen <i class="preferred" /> preferred <i class="forbidden" /> forbidden
      </p>
      {rows.map(({ index, owner, forbids }) => (
        <button
          key={index}
          type="button"
          class={index === lit?.index ? "interval lit" : "interval"}
          onPointerEnter={() => (litSegment.value = index)}
          onFocus={() => (litSegment.value = index)}
          onPointerLeave={unlight}
          onBlur={unlight}
        >
          <span class="name">{owner}</span>
          {index === contact?.segment && <span class="muted">set the weight</span>}
          <span class="summary">{rangeText(forbids)}</span>
        </button>
      ))}
      {intervals.length > rows.length && <p class="muted">and {intervals.length - rows.length} more on the bar</p>}
    </div>
  );
}
