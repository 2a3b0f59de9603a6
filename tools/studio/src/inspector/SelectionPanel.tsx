// The panel of several blocks and wires.
import type { SheetBlock, SheetWire } from "../engine/outline";
import { select } from "../state/view";
import { counted } from "../text/ProblemList";
import { endText } from "./WirePanel";

const MOST_LISTED = 100;

interface Props {
  blocks: SheetBlock[];
  wires: SheetWire[];
  isMachine: boolean;
}

export function SelectionPanel({ blocks, wires, isMachine }: Props) {
  const [node, arrow] = isMachine ? ["state", "transition"] : ["block", "wire"];
  const rows = [
    ...blocks.map(({ name, kind, captions, class: className }) => ({
      name,
      detail: [className ?? kind, ...captions].join(" · "),
      selection: { blocks: [name] },
    })),
    ...wires.map(({ id, from, to, captions }) => ({
      name: `${endText(from)} → ${endText(to)}`,
      detail: captions.join(" "),
      selection: { wires: [id] },
    })),
  ];
  return (
    <section>
      <header>
        <h2>{[...counted(blocks.length, node), ...counted(wires.length, arrow)].join(" and ")}</h2>
      </header>
      <p className="faint">Move, copy{isMachine ? "" : ", group"} or delete them together. Pick one to change it.</p>
      <ul className="selection-list">
        {rows.slice(0, MOST_LISTED).map(({ name, detail, selection }, index) => (
          <li key={index}>
            <button type="button" className="quiet" onClick={() => select(selection)}>
              {name} <span className="faint">{detail}</span>
            </button>
          </li>
        ))}
      </ul>
      {rows.length > MOST_LISTED && <p className="faint">And {rows.length - MOST_LISTED} more.</p>}
    </section>
  );
}
