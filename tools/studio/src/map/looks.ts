// How each link is drawn: by its load if there are results, or else by its rate.
import { useMemo } from "react";
import { mainRun } from "../answers/run";
import { bandOf } from "../canvas/loads";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import type { MapFrame } from "./replay";
import type { MapLink, Topology } from "./topology";

export interface Look {
  label: string;
  colour: string;
  width: number;
  dashes?: string;
  /** It needs an outline on a dark page. */
  isDark?: boolean;
}

export interface Looks {
  /** In the order of drawing. */
  all: Look[];
  of: (link: MapLink) => Look;
  loads: ReadonlyMap<MapLink, number>;
  /** The paths of the nodes and links that are down: in the frame that is played, or else all through the run. */
  failed: ReadonlySet<string>;
  /** The looks that the legend explains, and what it says before them. */
  legend: Look[];
  caption: string;
  isStale: boolean;
}

const DOWN: Look = { label: "down", colour: "var(--faint)", width: 1.5, dashes: "4 4" };
const UNKNOWN: Look = { label: "no figure", colour: "var(--faint)", width: 1 };
const BY_RATE: Look[] = [1, 1.7, 2.4, 3.2].map((width) => ({ label: "rate", colour: "var(--faint)", width }));

function looksByRate({ links }: Topology, failed: ReadonlySet<string>, isRunning: boolean): Looks {
  const fastest = links.reduce((most, { rate }) => Math.max(most, rate ?? 0), 0);
  const of = ({ rate, block }: MapLink) =>
    failed.has(block)
      ? DOWN
      : (BY_RATE[Math.round((BY_RATE.length - 1) * Math.sqrt((rate ?? fastest) / fastest))] ?? UNKNOWN);
  const caption = isRunning
    ? "The links take the colours of their loads after the warm-up."
    : "Run, and the links take the colours of their loads.";
  return { all: [DOWN, UNKNOWN, ...BY_RATE], of, loads: new Map(), failed, legend: [], caption, isStale: false };
}

export function useLooks(topology: Topology, frame: MapFrame | null): Looks {
  const results = useAnswers((answers) => answers.results);
  const isStale = useAnswers((answers) => answers.isStale);
  const isRunning = mainRun.use(({ progress }) => progress !== null);
  const tried = mainRun.use(({ finding }) => finding?.basis.sets.join(", "));
  const bands = useModel(({ vocabulary }) => vocabulary?.load_bands);
  return useMemo(() => {
    const loads = new Map<MapLink, number>();
    for (const link of topology.links) {
      const load = frame ? frame.loads.get(link.block) : results?.metrics[`${link.block}.utilization`]?.value;
      if (typeof load === "number") loads.set(link, load);
    }
    const lasting = topology.outages.filter(({ from, to }) => from === 0 && to === null);
    const failed = frame?.failed ?? new Set(lasting.map(({ block }) => block));
    if (!bands || loads.size === 0) return looksByRate(topology, failed, isRunning);
    const byBand = new Map(
      bands.map((band) => [
        band,
        { label: band.label, colour: band.fill, width: band.width, isDark: band === bands.at(-1) },
      ]),
    );
    const of = (link: MapLink) => {
      const load = loads.get(link);
      const band = load === undefined ? undefined : bandOf(Math.round(100 * load), bands);
      return failed.has(link.block) ? DOWN : (band && byBand.get(band)) || UNKNOWN;
    };
    const standing = isStale ? ", out of date" : results?.run.partial ? " so far" : "";
    const caption = frame ? "Utilization in this window" : `Utilization${tried ? ` with ${tried}` : ""}${standing}`;
    const legend = [...byBand.values()];
    return { all: [DOWN, UNKNOWN, ...legend], of, loads, failed, legend, caption, isStale: isStale && !frame };
  }, [topology, frame, results, isStale, isRunning, tried, bands]);
}
