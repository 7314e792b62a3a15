import { lerp, type Point } from "../../../src/geometry/point.ts";
import type { Message } from "../../../src/model/message.ts";
import type { Shape } from "../../../src/model/scenario.ts";
import { boxOf, centreOf, chainsOf, fewestVertices, moved, spliced, type VertexIndex } from "../../model/shapes.ts";
import { type Extent, extentOfShape, hasAxis, resized } from "../../model/sizes.ts";
import { counted } from "../../model/words.ts";
import { Button } from "../controls/button.tsx";
import { NumberField } from "../controls/number-field.tsx";
import { Paged } from "../controls/paged.tsx";
import { useDashboard } from "../page.ts";

interface Props<S> {
  readonly shape: S;
  edit(shape: S): Message;
}

export function Corners<S extends Shape>({ shape, edit }: Props<S>) {
  const { editor } = useDashboard();
  const corners = chainsOf(shape).flatMap((points, chain) => points.map((at, index) => ({ at, points, chain, index })));
  const splice = (vertex: VertexIndex, count: number, ...points: Point[]) =>
    edit(spliced(shape, vertex, count, ...points));
  return (
    <details>
      <summary>{counted(corners.length, "corner")}</summary>
      <Paged entries={corners}>
        {({ at: [x, y], points, chain, index }, number) => (
          <li key={number} class="row corner">
            <NumberField
              label={`Corner ${number} x`}
              unlabelled
              unit="m"
              value={x}
              edit={(to: number) => splice([chain, index], 1, [to, y])}
            />
            <NumberField
              label={`Corner ${number} y`}
              unlabelled
              unit="m"
              value={y}
              edit={(to: number) => splice([chain, index], 1, [x, to])}
            />
            <Button
              label={`Add a corner after ${number}`}
              icon="plus"
              once
              onClick={() =>
                editor.edit(splice([chain, index + 1], 0, lerp([x, y], points[(index + 1) % points.length], 0.5)))
              }
            />
            <Button
              label={`Delete corner ${number}`}
              icon="minus"
              once
              disabled={points.length <= fewestVertices(shape)}
              onClick={() => editor.edit(splice([chain, index], 1))}
            />
          </li>
        )}
      </Paged>
    </details>
  );
}

function SizeFields({ shape, edit }: Props<Shape>) {
  const extent = extentOfShape(shape);
  const field = (key: keyof Extent) => ({
    value: extent[key],
    edit: (to: number) => edit(resized(shape, { [key]: to })),
  });
  const [turns, isFlat] = [hasAxis(shape), (side: number) => side < 1e-6];
  return (
    <div class="fields three">
      {!isFlat(extent.length) && (
        <NumberField label={turns ? "Length" : "Size in x"} unit="m" min={0} {...field("length")} />
      )}
      {!isFlat(extent.width) && (
        <NumberField label={turns ? "Width" : "Size in y"} unit="m" min={0} {...field("width")} />
      )}
      {turns && <NumberField label="Angle" unit="°" step={5} {...field("angle")} />}
    </div>
  );
}

export function ShapeFields({ shape, edit }: Props<Shape>) {
  const [x, y] = "circle" in shape ? shape.circle.center : centreOf(boxOf(shape));
  return (
    <>
      <div class="fields three">
        <NumberField label="Centre x" unit="m" value={x} edit={(to: number) => edit(moved(shape, [to - x, 0]))} />
        <NumberField label="Centre y" unit="m" value={y} edit={(to: number) => edit(moved(shape, [0, to - y]))} />
        {"circle" in shape && (
          <NumberField
            label="Radius"
            unit="m"
            min={0}
            step={0.05}
            value={shape.circle.radius}
            edit={(radius: number) => edit({ ...shape, circle: { ...shape.circle, radius } })}
          />
        )}
      </div>
      {!("circle" in shape) && <SizeFields shape={shape} edit={edit} />}
      {!("circle" in shape) && <Corners shape={shape} edit={edit} />}
    </>
  );
}
