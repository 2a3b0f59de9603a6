// How each link is drawn: by its load if there are results, or else by its rate.
import { useMemo } from "react";
import { mainRun } from "../answers/run";
import { bandOf } from "../canvas/loads";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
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
  /** The looks that the legend explains, and what it says before them. */
  legend: Look[];
  caption: string;
  isStale: boolean;
}

const DOWN: Look = { label: "down", colour: "var(--faint)", width: 1.5, dashes: "4 4" };
const UNKNOWN: Look = { label: "no figure", colour: "var(--faint)", width: 1 };
const BY_RATE: Look[] = [1, 1.7, 2.4, 3.2].map((width) => ({ label: "rate", colour: "var(--faint)", width }));

function looksByRate({ links }: Topology, isRunning: boolean): Looks {
  const fastest = links.reduce((most, { rate }) => Math.max(most, rate ?? 0), 0);
  const of = ({ rate, is_down }: MapLink) =>
    is_down ? DOWN : (BY_RATE[Math.round((BY_RATE.length - 1) * Math.sqrt((rate ?? fastest) / fastest))] ?? UNKNOWN);
  const caption = isRunning
    ? "The links take the colours of their loads after the warm-up."
    : "Run, and the links take the colours of their loads.";
  return { all: [DOWN, UNKNOWN, ...BY_RATE], of, loads: new Map(), legend: [], caption, isStale: false };
}

export function useLooks(topology: Topology): Looks {
  const results = useAnswers((answers) => answers.results);
  const isStale = useAnswers((answers) => answers.isStale);
  const isRunning = mainRun.use(({ progress }) => progress !== null);
  const tried = mainRun.use(({ finding }) => finding?.basis.sets.join(", "));
  const bands = useModel(({ vocabulary }) => vocabulary?.load_bands);
  return useMemo(() => {
    const loads = new Map<MapLink, number>();
    for (const link of topology.links) {
      const load = results?.metrics[`${link.block}.utilization`]?.value;
      if (typeof load === "number") loads.set(link, load);
    }
    if (!bands || loads.size === 0) return looksByRate(topology, isRunning);
    const byBand = new Map(
      bands.map((band) => [
        band,
        { label: band.label, colour: band.fill, width: band.width, isDark: band === bands.at(-1) },
      ]),
    );
    const of = (link: MapLink) => {
      const load = loads.get(link);
      const band = load === undefined ? undefined : bandOf(Math.round(100 * load), bands);
      return link.is_down ? DOWN : (band && byBand.get(band)) || UNKNOWN;
    };
    const standing = isStale ? ", out of date" : results?.run.partial ? " so far" : "";
    const caption = `Utilization${tried ? ` with ${tried}` : ""}${standing}`;
    return { all: [DOWN, UNKNOWN, ...byBand.values()], of, loads, legend: [...byBand.values()], caption, isStale };
  }, [topology, results, isStale, isRunning, tried, bands]);
}
