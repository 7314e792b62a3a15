import { problemsOf } from "../../model/fleet.ts";
import type { Scene } from "../../model/scene.ts";
import { Button } from "../controls/button.tsx";
import { useDashboard } from "../page.ts";

/** With more than this many, as with a link for each vehicle, those with nothing to complain of are folded away. */
const MOST_LISTED = 3;

/** The state of each link to ROS or to a fleet's broker. */
export function Bridges({ bridges }: Pick<Scene, "bridges">) {
  const { session } = useDashboard();
  if (!bridges?.size) return null;
  const all = [...bridges].map(([name, status]) => ({ ...status, name, problems: problemsOf(status) }));
  const sound = all.filter(({ problems }) => problems.length === 0);
  const list = (some: typeof all) =>
    some.map(({ name, state, problems, gone }) => (
      <li key={name} class={`robot ${problems.length > 0 ? "trouble" : "clear"}`} aria-label={name}>
        <p class="about">
          <strong class="name">{name}</strong>
          <span class="name errand">{gone ? "gone" : state}</span>
        </p>
        {gone && session.mirror.peek()?.maySteer && (
          <Button
            label={`Dismiss ${name}`}
            icon="close"
            onClick={() => session.client.send({ type: "bridge", name, status: null })}
          />
        )}
        {problems.length > 0 && <p class="problem">{problems.join("\n")}</p>}
      </li>
    ));
  const isFolded = sound.length > MOST_LISTED;
  return (
    <section class="bridges" aria-label="Bridges">
      <h3>Bridges</h3>
      <ul class="list">{list(isFolded ? all.filter((one) => !sound.includes(one)) : all)}</ul>
      {isFolded && (
        <details>
          <summary>{sound.length} without problems</summary>
          <ul class="list">{list(sound)}</ul>
        </details>
      )}
    </section>
  );
}
