// Finds a node or a link of the map by its name.
import { Search } from "lucide-react";
import { useId, useRef, useState } from "react";
import { useAction } from "../ui/actions";
import { titleOf } from "./Tooltip";
import type { MapLink, Site, Topology } from "./topology";

const MOST_FOUND = 8;

/** Without case or accents, so that "koln" finds Köln. */
const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function search(topology: Topology, query: string): (Site | MapLink)[] {
  const wanted = plain(query)
    .replace(/\s*(:|->|→)\s*/, " → ")
    .trim();
  if (!wanted) return [];
  const found = [...topology.nodes, ...topology.links].flatMap((part) => {
    const title = plain(titleOf(part, topology));
    const rank = title === wanted ? 0 : ("name" in part ? 1 : 3) + (title.startsWith(wanted) ? 0 : 1);
    return title.includes(wanted) ? { part, rank } : [];
  });
  return found
    .sort((one, other) => one.rank - other.rank)
    .slice(0, MOST_FOUND)
    .map(({ part }) => part);
}

export function Finder({ topology, onFind }: { topology: Topology; onFind: (part: Site | MapLink) => void }) {
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const field = useRef<HTMLInputElement>(null);
  const id = useId();
  useAction({ id: "map.find", label: "Find a node or a link", keys: "/", run: () => field.current?.focus() });
  const found = search(topology, query);
  const choose = (part: Site | MapLink | undefined) => {
    if (!part) return;
    setQuery("");
    onFind(part);
  };
  return (
    <div className="map-finder">
      <Search aria-hidden />
      <input
        ref={field}
        role="combobox"
        aria-label="Find a node or a link"
        aria-expanded={query !== ""}
        aria-controls={id}
        aria-activedescendant={found[active] && `${id}-${active}`}
        placeholder="Find a node"
        spellCheck={false}
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setActive(0);
        }}
        onBlur={() => setQuery("")}
        onKeyDown={(event) => {
          const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? found.length - 1 : null;
          if (event.key === "Enter") choose(found[active]);
          else if (event.key === "Escape") setQuery("");
          else if (step !== null) setActive((active + step) % found.length || 0);
          else return;
          event.preventDefault();
        }}
      />
      {query && (
        <ul id={id} role="listbox" onMouseDown={(event) => event.preventDefault()}>
          {found.map((part, index) => (
            <li
              key={part.block}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => choose(part)}
            >
              {titleOf(part, topology)}
            </li>
          ))}
          {found.length === 0 && <li className="faint">Nothing has that name.</li>}
        </ul>
      )}
    </div>
  );
}
