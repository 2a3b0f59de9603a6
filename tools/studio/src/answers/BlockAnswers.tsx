// A block's main figures, for the inspector.
import { useAnswers } from "../state/answers";
import { formatMetric } from "../ui/format";

export function BlockAnswers({ paths }: { paths: readonly string[] }) {
  const results = useAnswers((answers) => answers.results);
  const own = Object.entries(results?.metrics ?? {}).filter(([, { block = "" }]) => paths.includes(block));
  return own.map(([path, metric]) => <div key={path}>{`${path} ${formatMetric(metric)}`}</div>);
}
