// A block's parameters: the required and the set ones first, and the long tail folded.
import { ChevronDown, ChevronUp } from "lucide-react";
import { useState } from "react";
import type { ParamInfo, SheetBlock } from "../engine/outline";
import type { Problem } from "../text/problems";
import { Parameter } from "./Parameter";
import type { Target } from "./target";

/** A class lists its main parameters first, so those show even when they are not set. */
const ALWAYS_SHOWN = 4;
const SEARCHED_FROM = 12;

interface Props {
  target: Target;
  block: SheetBlock;
  /** The one of its paths whose values are shown. */
  path: string;
  params: ParamInfo[];
  /** The attributes that any block has. */
  common: ParamInfo[];
  problemsOf: (param: ParamInfo) => Problem[];
}

export function ParameterList({ target, block, path, params, common, problemsOf }: Props) {
  const all = [...params, ...common];
  const settingOf = (param: ParamInfo) => block.settings.find(({ name }) => name === param.name);
  const pressing = all.filter((param) => param.default === null || settingOf(param)).map(({ name }) => name);
  // A row neither moves nor goes while the block is shown, or it would leave from under the user's hands.
  const [first] = useState(pressing);
  const [seen, setSeen] = useState(pressing);
  if (pressing.some((name) => !seen.includes(name))) setSeen([...new Set([...seen, ...pressing])]);
  const [isOpen, setOpen] = useState(false);
  const [query, setQuery] = useState("");

  const isMain = (param: ParamInfo) => seen.includes(param.name) || params.slice(0, ALWAYS_SHOWN).includes(param);
  const rank = (param: ParamInfo) => (first.includes(param.name) ? 0 : 1);
  const sought = query.trim().toLowerCase();
  const shown = all
    .filter((param) =>
      sought ? `${param.name} ${param.doc ?? ""}`.toLowerCase().includes(sought) : isOpen || isMain(param),
    )
    .sort((a, b) => rank(a) - rank(b));
  const folded = all.filter((param) => !isMain(param));

  return (
    <section>
      <header>
        <h3>Parameters</h3>
        {all.length >= SEARCHED_FROM && (
          <input
            type="search"
            aria-label="Find a parameter"
            placeholder="Find"
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
        )}
      </header>
      {shown.map((param) => (
        <Parameter
          key={param.name}
          target={target}
          path={path}
          isStacked={block.paths.length > 1}
          param={param}
          setting={settingOf(param)}
          problems={problemsOf(param)}
        />
      ))}
      {sought && !shown.length && <p className="faint">No parameter has that in its name or its description.</p>}
      {!sought && folded.length > 0 && (
        <button type="button" className="quiet inspector-more" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? <ChevronUp aria-hidden /> : <ChevronDown aria-hidden />}
          <span>{isOpen ? "Show fewer" : `${folded.length} more: ${folded.map(({ name }) => name).join(", ")}`}</span>
        </button>
      )}
    </section>
  );
}
