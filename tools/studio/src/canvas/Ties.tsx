// Dotted lines between a selected block and those that it names or that name it: resources, and levels that are read.
import { useView } from "../state/view";
import { arcBetween } from "./drawing/curves";
import { grown } from "./drawing/plane";
import { pathOf } from "./drawing/polyline";
import { useShown } from "./shown";

const BOW = 22;

export function Ties() {
  const selected = useView(({ selection: { blocks } }) => (blocks.length === 1 ? blocks[0] : undefined));
  const blocks = useShown(({ sheet }) => sheet?.blocks);
  const parts = useShown(({ scene }) => scene.parts);
  const ties = blocks?.flatMap(({ name, refers_to }) =>
    refers_to.filter((other) => name === selected || other === selected).map((other) => [name, other] as const),
  );
  return (
    <svg className="drawing canvas-layer canvas-wires" aria-hidden>
      {ties?.map((ends) => {
        const [from, to] = ends.map((name) => parts.get(name)?.boxes[0]);
        const points = from && to ? arcBetween(grown(from, 3), grown(to, 3), BOW) : [];
        return <path key={ends.join(" ")} className="tie" d={pathOf(points)} />;
      })}
    </svg>
  );
}
