// Every metric of the run, by block. Only the rows in view exist, since a network has tens of thousands.
import { useVirtualizer } from "@tanstack/react-virtual";
import { X } from "lucide-react";
import { useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import type { Results } from "../engine/results";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { meantOf, select, useView } from "../state/view";
import { blocksOf } from "./blocks";
import { useTheory } from "./Figures";
import "./ResultsTable.css";
import { rowsOf } from "./rows";
import { RowCells } from "./TableRow";

/** The selected blocks, or else those of the galaxy that has been entered. */
function useFollowed(): { paths: string[] | null; isSelection: boolean } {
  const sheet = useModel(({ outline }) => outline?.sheet);
  const selection = useView((view) => view.selection);
  return useMemo(() => {
    const names = new Set(selection.blocks);
    const blocks = sheet?.blocks.filter(({ kind }) => kind === "block") ?? [];
    const chosen = blocks.flatMap(({ name, paths }) => (names.has(name) ? meantOf(paths, selection) : []));
    if (chosen.length) return { paths: chosen, isSelection: true };
    return { paths: sheet?.path ? [sheet.path, ...blocks.flatMap(({ paths }) => paths)] : null, isSelection: false };
  }, [sheet, selection]);
}

export function ResultsTable({ results }: { results: Results }) {
  const [typed, setTyped] = useState("");
  const query = useDeferredValue(typed).trim();
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const followed = useFollowed();
  // A selected block that measures nothing should not empty the table.
  const paths = followed.paths?.some((path) => blocksOf(results).has(path)) ? followed.paths : null;
  const rows = useMemo(() => rowsOf(results, { paths, query, toggled }), [results, paths, query, toggled]);
  const theory = useTheory();
  const isStale = useAnswers((answers) => answers.isStale);
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => 22,
    overscan: 20,
    useFlushSync: false,
  });
  const subject = `${paths?.[0]} ${query}`;
  useEffect(() => void scroller.current?.scrollTo(0, 0), [subject]);
  const toggle = (key: string) =>
    setToggled((keys) => new Set(keys.has(key) ? [...keys].filter((other) => other !== key) : [...keys, key]));
  const looks = [theory.results && "has-theory", theory.isStale && "stale-theory", isStale && "stale"];
  return (
    <div
      role="table"
      aria-label="Metrics"
      aria-rowcount={rows.length + 1}
      className={["results", ...looks.filter(Boolean)].join(" ")}
    >
      <div role="row" className="results-row results-head">
        <span role="columnheader" aria-label="Metric">
          <input
            type="search"
            aria-label="Find a metric"
            placeholder="Find a metric"
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
        </span>
        <span role="columnheader" className="value">
          {results.method === "simulation" ? "Simulated" : "Value"}
        </span>
        <span role="columnheader">{results.method === "simulation" ? "± (95%)" : "Accuracy"}</span>
        <span role="columnheader" className="value theory" title="By queueing theory: exact, unless it is marked ≈">
          Theory
        </span>
        <span role="columnheader" className="difference theory" title="Theory's difference from the simulation">
          differs by
        </span>
        <span role="columnheader" className="doc" />
      </div>
      <div ref={scroller} className="results-scroller">
        <div role="rowgroup" style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <div
                  key={row.key}
                  ref={list.measureElement}
                  role="row"
                  aria-rowindex={index + 2}
                  aria-label={row.kind === "metric" ? row.entry.path : undefined}
                  data-index={index}
                  className={`results-row row-${row.kind}`}
                  style={{ transform: `translateY(${start}px)` }}
                >
                  <RowCells model={results.model} {...{ row, theory, toggled, toggle }} />
                </div>
              )
            );
          })}
        </div>
        {!rows.length && (
          <p className="answers-hint">
            {query ? `No metric matches “${query}”.` : "No block of this model measures anything yet."}
          </p>
        )}
        {followed.isSelection && paths && !query && (
          <button type="button" className="row-link show-all" onClick={() => select({})}>
            <X aria-hidden /> Show all blocks, not only the selection
          </button>
        )}
      </div>
    </div>
  );
}
