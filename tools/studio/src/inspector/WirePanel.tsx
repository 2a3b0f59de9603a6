// The panel of one wire: its ends.
import { CodeXml, Layers } from "lucide-react";
import type { Sheet, SheetWire, WireEnd } from "../engine/outline";
import { useModel } from "../state/model";
import { reveal, select } from "../state/view";
import { Message } from "../text/Message";
import { problemsWithin, useProblems } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { Prose } from "./Prose";

export const endText = ({ block, port, slot }: WireEnd): string =>
  `${block}${port === null ? "" : `.${port}`}${slot === null ? "" : `[${slot}]`}`;

function End({ sheet, end, side }: { sheet: Sheet; end: WireEnd; side: "from" | "to" }) {
  const block = sheet.blocks.find(({ name }) => name === end.block);
  const known = useModel(({ classes }) => classes.get(block?.class ?? ""));
  const port = known?.ports.find(({ name, is_input }) => name === end.port && is_input === (side === "to"));
  return (
    <div>
      <dt>{side}</dt>
      <dd>
        <button type="button" className="link" onClick={() => select({ blocks: [end.block] })}>
          {endText(end)}
        </button>
        <br />
        <Prose text={end.port === null ? block?.doc : port?.doc} />
      </dd>
    </div>
  );
}

export function WirePanel({ sheet, wire }: { sheet: Sheet; wire: SheetWire }) {
  const problems = problemsWithin(useProblems(), wire.source);
  return (
    <section>
      <header>
        <h2>Wire</h2>
        <IconButton icon={CodeXml} label="Show in the text" onClick={() => reveal(wire.source)} />
      </header>
      <dl className="ports">
        <End sheet={sheet} end={wire.from} side="from" />
        <End sheet={sheet} end={wire.to} side="to" />
      </dl>
      {wire.is_shared && (
        <p className="inspector-note">
          <Layers aria-hidden />
          One line of the text lays this wire and others.
        </p>
      )}
      {problems.map((problem, index) => (
        <Message key={index} problem={problem} />
      ))}
    </section>
  );
}
