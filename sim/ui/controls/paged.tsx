import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.tsx";

interface Props<T> {
  readonly entries: readonly T[];
  /** The list turns to this entry's page whenever it changes. */
  readonly current?: number;
  children(entry: T, index: number): ComponentChildren;
}

const PAGE = 50;

/** A list that stays quick with a hundred thousand entries. */
export function Paged<T>({ entries, current = -1, children }: Props<T>) {
  const [turned, setTurned] = useState({ page: 0, current: -1 });
  const last = Math.max(0, Math.ceil(entries.length / PAGE) - 1);
  const page = Math.min(last, current >= 0 && current !== turned.current ? Math.floor(current / PAGE) : turned.page);
  const from = page * PAGE;
  return (
    <>
      <ul class="list">{entries.slice(from, from + PAGE).map((entry, i) => children(entry, from + i))}</ul>
      {last > 0 && (
        <div class="row pager">
          <Button
            label="Previous page"
            icon="left"
            disabled={page === 0}
            onClick={() => setTurned({ page: page - 1, current })}
          />
          Page {page + 1} of {last + 1}
          <Button
            label="Next page"
            icon="right"
            disabled={page === last}
            onClick={() => setTurned({ page: page + 1, current })}
          />
        </div>
      )}
    </>
  );
}
