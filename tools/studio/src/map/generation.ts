// Generates a network from a draft, with traffic and a length of run that suit a first look where the draft has none.
import { request } from "../engine/client";
import type { Answer, Files, Options } from "../engine/request";
import type { Project } from "../state/project";
import type { Roles } from "./roles";

export interface NetworkDraft {
  /** Of the example, or "". */
  name: string;
  files: Files;
  roles: Roles;
  /** As typed, by option; a flag that is set has "true". */
  values: Readonly<Record<string, string>>;
}

export interface OptionInfo {
  name: string;
  kind: string;
  placeholder: string | null;
  repeats: boolean;
  choices: string[];
  doc: string;
}

export interface Generated {
  nodes: number;
  flows: number;
  clients: number;
  traffic: number;
  /** Of transfers. */
  hosts?: number;
  links: { link: string; expected_load: number; utilization: number | null }[];
}

export interface Generation {
  draft: NetworkDraft;
  answer: Answer<Generated>;
  /** The options that were chosen for the user. */
  proposed: Record<string, string>;
  /** Even the shortest run that is proposed takes a browser long. */
  isHeavy: boolean;
}

/** Each flow takes about 1.6 kB in each worker that loads the network, and all pairs of 200 nodes are 39,800. */
const MOST_FLOWS = 40_000;
const GRAVITY = { total: 1e9, nodes: 100, busiest: 0.7 };
/** The lengths of run that are proposed, in seconds, and the bits that a browser carries over links in a few seconds. */
const STOPS = [700, 200, 60, 20, 8, 4];
const FIRST_STOP = 20;
const BITS = 8e10;
const OUTPUT = "generated network";

/** The options that the Studio sets itself, or that a page cannot use. */
const NOT_OFFERED = ["output", "plugin", "max-flows"];
let options: Promise<OptionInfo[]> | undefined;

export function optionsOfGenerate(): Promise<OptionInfo[]> {
  return (options ??= request<{ commands: { name: string; options: OptionInfo[] }[] }>({ command: "commands" }).then(
    ({ result }) =>
      result?.commands
        .find(({ name }) => name === "generate")
        ?.options.filter(({ name }) => !NOT_OFFERED.includes(name)) ?? [],
  ));
}

export const hasTraffic = ({ roles }: NetworkDraft): boolean => Boolean(roles.matrix || roles.clients);
export const hasTopology = ({ roles, values }: NetworkDraft): boolean =>
  Boolean(values.fabric?.trim() || roles.topology);

async function givenOptions(draft: NetworkDraft): Promise<Options> {
  const given = (await optionsOfGenerate()).flatMap(({ name, kind, repeats }) => {
    const text = (kind === "path" ? draft.roles[name] : draft.values[name]?.trim()) ?? "";
    if (!text || (name.startsWith("gravity") && hasTraffic(draft))) return [];
    return [[name, kind === "flag" ? true : repeats ? text.split(/\s*\n\s*/) : text]];
  });
  return Object.fromEntries(given) as Options;
}

const lengthOfRun = (stop: number) => ({ stop: `${stop}s`, warmup: `${Math.min(100, stop / 4)}s` });

export async function generate(draft: NetworkDraft, signal: AbortSignal): Promise<Generation> {
  const given = await givenOptions(draft);
  // The engine names a network after its topology's file, or after that file's folder.
  const { topology = "" } = draft.roles;
  const fabric = draft.values.fabric?.trim();
  const path = fabric || (draft.name ? `${draft.name}/${topology}` : topology);
  const files = fabric ? draft.files : { ...draft.files, [path]: draft.files[topology] ?? "" };
  // For transfers alone, the engine proposes the length of the run.
  const hasOnlyTransfers = Boolean(given.flows ?? given["flow-size"]) && !hasTraffic(draft) && !given.gravity;
  const length = given.stop ? { warmup: `${given.stop} / 4` } : lengthOfRun(FIRST_STOP);
  const proposed: Record<string, string> = hasOnlyTransfers ? {} : length;
  const ask = () => {
    const all = { ...proposed, ...given, output: OUTPUT, "max-flows": MOST_FLOWS };
    return request<Generated>({ command: "generate", arguments: [path], options: all, files }, { signal });
  };

  const nodes = { "gravity-nodes": String(GRAVITY.nodes) };
  if (given.gravity) Object.assign(proposed, nodes);
  let answer = given["gravity-nodes"] && !given.gravity ? null : await ask();
  const lacksTraffic =
    answer?.diagnostics.some(({ code }) => code === "no-traffic") && !hasTraffic(draft) && !given.gravity;
  if (!answer || lacksTraffic) {
    Object.assign(proposed, nodes, { gravity: `${GRAVITY.total / 1e6}Mbit/s` });
    answer = await ask();
  }
  if (!answer.result || signal.aborted || hasOnlyTransfers) return { draft, answer, proposed, isHeavy: false };

  const { links, traffic } = answer.result;
  const first = JSON.stringify(proposed);
  const busiest = links[0]?.utilization ?? 0;
  const share = proposed.gravity && !given.dimension && !given.scale ? Math.min(1, GRAVITY.busiest / busiest) : 1;
  if (share < 1) proposed.gravity = `${Number(((share * GRAVITY.total) / 1e6).toPrecision(2))}Mbit/s`;
  const carried = share * links.reduce((sum, link) => sum + link.expected_load, traffic);
  const stop = STOPS.find((seconds) => seconds * carried <= BITS);
  // Endless transfers are not in the loads, so nothing tells what a longer run would take.
  if (!given.stop && !given.warmup && !given.bulk) Object.assign(proposed, lengthOfRun(stop ?? Math.min(...STOPS)));
  if (JSON.stringify(proposed) !== first) answer = await ask();
  return { draft, answer, proposed, isHeavy: stop === undefined };
}

export function projectOf({ draft: { files, roles }, answer }: Generation): Project {
  const made = Object.entries(answer.files).map(([name, content]) => [name.slice(OUTPUT.length + 1), content]);
  const sources = Object.entries(files).filter(([name]) => Object.values(roles).includes(name));
  const all = [...made, ...sources.map(([name, content]) => [`source/${name}`, content])];
  return { files: Object.fromEntries(all) as Files, main: "network.xml" };
}
