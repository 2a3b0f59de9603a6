// The cells of one row of the table of results.
import { ChevronDown, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { formatError, formatValue } from "../ui/format";
import type { Entry } from "./blocks";
import { counterpartOf, Interval, meaningOfError, type Theory, TheoryValue, UNEXPLAINED } from "./Figures";
import { detailsKey, type Row } from "./rows";

const MOST_IN_BRIEF = 4;

interface MetricProps {
  entry: Entry;
  theory: Theory;
  isOpen: boolean;
  onToggle: () => void;
}

function MetricCells({ entry: { path, name, metric, doc }, theory, isOpen, onToggle }: MetricProps) {
  const other = counterpartOf(path, metric, theory);
  return (
    <>
      <span role="rowheader">
        <button type="button" className="row-name" aria-expanded={isOpen} title={doc ?? path} onClick={onToggle}>
          {name}
        </button>
      </span>
      <span role="cell" className="value measured">
        {formatValue(metric.value, metric.unit)}
      </span>
      <span role="cell" className="measured">
        <Interval metric={metric} />
      </span>
      <span role="cell" className="value theory">
        {other && <TheoryValue {...other} />}
      </span>
      <span role="cell" className="difference theory">
        {other?.difference}
        {other?.isUnexplained && <b title={UNEXPLAINED}> !</b>}
      </span>
      <span role="cell" className="doc" title={doc ?? undefined}>
        {doc}
      </span>
      {isOpen && (
        <div role="cell" className="explanation">
          <p>
            <code>{path}</code>
            {doc && `: ${doc}.`}
          </p>
          <p>{meaningOfError(metric)}</p>
          {other?.metric.note && <p>Theory is {other.metric.note}.</p>}
          {other?.isUnexplained && <p>{UNEXPLAINED}</p>}
        </div>
      )}
    </>
  );
}

function Opener({ isOpen, onToggle, children }: { isOpen: boolean; onToggle: () => void; children: ReactNode }) {
  return (
    <button type="button" className="row-name" aria-expanded={isOpen} onClick={onToggle}>
      {isOpen ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />}
      {children}
    </button>
  );
}

function Brief({ entries }: { entries: readonly Entry[] }) {
  return (
    <span className="brief measured">
      {entries.slice(0, MOST_IN_BRIEF).map(({ name, metric }) => (
        <span key={name}>
          {name} <b>{formatValue(metric.value, metric.unit)}</b>
          {(metric.too_short || (metric.upper95 ?? metric.lower95) !== undefined) && ` ${formatError(metric)}`}
        </span>
      ))}
    </span>
  );
}

interface Props {
  row: Row;
  model: string;
  theory: Theory;
  toggled: ReadonlySet<string>;
  toggle: (key: string) => void;
}

export function RowCells({ row, model, theory, toggled, toggle }: Props) {
  const onToggle = () => toggle(row.key);
  if (row.kind === "metric")
    return <MetricCells entry={row.entry} isOpen={toggled.has(row.key)} {...{ theory, onToggle }} />;
  if (row.kind === "block")
    return (
      <span role="rowheader" className="heading">
        {row.key.startsWith("found") ? (
          <span className="row-name">{row.path || model}</span>
        ) : (
          <Opener isOpen={row.isOpen} onToggle={onToggle}>
            {row.path || model}
          </Opener>
        )}
        {!row.isOpen && <Brief entries={row.main} />}
        {row.isOpen && row.details > 0 && (
          <button
            type="button"
            className="row-link"
            aria-expanded={row.showsDetails}
            onClick={() => toggle(detailsKey(row.path))}
          >
            {row.showsDetails ? "fewer" : `${row.details} more`}
          </button>
        )}
      </span>
    );
  const count = formatValue(row.family.blocks.length);
  return (
    <span role="rowheader" className="heading">
      {row.kind === "family" ? (
        <Opener isOpen={row.isOpen} onToggle={onToggle}>
          {row.family.glob} <span className="brief">{count} in all</span>
        </Opener>
      ) : (
        <button type="button" className="row-link" onClick={onToggle}>
          Show all {count}
        </button>
      )}
    </span>
  );
}
