// A block's main figures, for the inspector.
import { useAnswers } from "../state/answers";
import { formatValue } from "../ui/format";
import "./BlockAnswers.css";
import { blocksOf, type Entry, isMain } from "./blocks";
import { counterpartOf, Interval, TheoryValue, UNEXPLAINED, useTheory } from "./Figures";

function OneBlock({ entries }: { entries: readonly Entry[] }) {
  const theory = useTheory();
  return entries.map(({ path, name, metric, doc }) => {
    const other = theory.isComparable ? counterpartOf(path, metric, theory) : null;
    return (
      <tr key={path}>
        <th scope="row" title={doc ? `${name}: ${doc}` : name}>
          {name}
        </th>
        <td className="value">{formatValue(metric.value, metric.unit)}</td>
        <td>
          <Interval metric={metric} />
        </td>
        <td className="value">
          {other?.isUnexplained && <b title={UNEXPLAINED}>! </b>}
          {other && <TheoryValue {...other} />}
        </td>
      </tr>
    );
  });
}

/** Of an array, the least and the greatest of each metric. */
function ManyBlocks({ entries }: { entries: readonly Entry[] }) {
  const spans = new Map<string, { entry: Entry; least: number; most: number }>();
  for (const entry of entries) {
    const { value } = entry.metric;
    if (value === null) continue;
    const { least = value, most = value } = spans.get(entry.name) ?? {};
    spans.set(entry.name, { entry, least: Math.min(least, value), most: Math.max(most, value) });
  }
  return [...spans.values()].map(({ entry: { name, doc, metric }, least, most }) => (
    <tr key={name}>
      <th scope="row" title={doc ? `${name}: ${doc}` : name}>
        {name}
      </th>
      <td className="value">{formatValue(least, metric.unit)}</td>
      <td className="value">{formatValue(most, metric.unit)}</td>
    </tr>
  ));
}

export function BlockAnswers({ paths }: { paths: readonly string[] }) {
  const results = useAnswers((answers) => answers.results);
  const isStale = useAnswers((answers) => answers.isStale);
  const hasTheory = useAnswers(({ theory }) => theory !== null);
  const entries = results ? paths.flatMap((path) => blocksOf(results).get(path)?.filter(isMain) ?? []) : [];
  if (!results || !entries.length) return null;
  const columns = paths.length > 1 ? ["least", "greatest"] : ["", "", hasTheory ? "theory" : ""];
  return (
    <table className={isStale ? "block-answers stale" : "block-answers"} aria-label="Results of the block">
      <thead>
        <tr>
          <th>Results{isStale ? ", out of date" : results.run.partial ? ", partial" : ""}</th>
          {columns.map((heading, index) => (
            <td key={index} className="value">
              {heading}
            </td>
          ))}
        </tr>
      </thead>
      <tbody>{paths.length > 1 ? <ManyBlocks entries={entries} /> : <OneBlock entries={entries} />}</tbody>
    </table>
  );
}
