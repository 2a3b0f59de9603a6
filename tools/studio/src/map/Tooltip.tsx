// The figures of the node or link under the pointer.
import type { Point } from "../canvas/geometry";
import { useAnswers } from "../state/answers";
import { formatMetric, formatValue } from "../ui/format";
import type { MapFrame } from "./replay";
import type { Size } from "./scene";
import type { MapLink, Site, Topology } from "./topology";

const LINK_METRICS = ["utilization", "throughput", "loss", "wait"];

export function titleOf(part: Site | MapLink, { nodes }: Topology): string {
  return "name" in part ? part.name : `${nodes[part.from]?.name} → ${nodes[part.to]?.name}`;
}

interface Props {
  part: Site | MapLink;
  topology: Topology;
  isDown: boolean;
  /** While the changes are played. */
  frame: MapFrame | null;
  at: Point;
  size: Size;
}

export function Tooltip({ part, topology, isDown, frame, at, size }: Props) {
  const results = useAnswers((answers) => answers.results);
  const isStale = useAnswers((answers) => answers.isStale);
  const rows: [string, string][] = isDown ? [["state", "down"]] : [];
  if ("name" in part) {
    rows.push(["links", String(topology.links.filter(({ from }) => topology.nodes[from] === part).length)]);
    rows.push(["role", part.only_routes ? "only routes" : "sends and receives"]);
  } else if (frame) {
    rows.push(["utilization", formatValue(frame.loads.get(part.block), "%", 3)]);
  } else {
    if (part.rate !== null) rows.push(["rate", formatValue(part.rate, "bit/s")]);
    if (part.delay !== null) rows.push(["delay", formatValue(part.delay, "s")]);
    for (const name of isStale ? [] : LINK_METRICS) {
      const metric = results?.metrics[`${part.block}.${name}`];
      if (metric) rows.push([name, formatMetric(metric)]);
    }
  }
  const style = {
    ...(at.x > size.width / 2 ? { right: size.width - at.x + 12 } : { left: at.x + 12 }),
    ...(at.y > size.height / 2 ? { bottom: size.height - at.y + 12 } : { top: at.y + 12 }),
  };
  return (
    <div className="map-tooltip" role="tooltip" style={style}>
      <b>{titleOf(part, topology)}</b>
      {!isStale && results?.run.partial && !("name" in part) && <span className="faint">, so far</span>}
      <dl>{rows.flatMap(([name, value]) => [<dt key={name}>{name}</dt>, <dd key={`${name} value`}>{value}</dd>])}</dl>
    </div>
  );
}
