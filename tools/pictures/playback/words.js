// Says what happens in a step.
/** @import { LevelChange, Move } from "./film" */
/** @import { Cue, Step, Timeline } from "./types" */
import { formatValue } from "./format.js";
import { isOfState } from "./signs.js";

const MOST_SENTENCES = 3;
const list = new Intl.ListFormat("en-GB");

/** @param {Move} move */
function subjectOf({ kind, job, class: name }) {
  return `${kind === "packet" ? "Packet" : "Job"} ${job}${name && ` (${name})`}`;
}

/**
 * Of one job's cues.
 * @param {Cue[]} cues
 * @param {Timeline} timeline
 */
function deedsOf(cues, { film, path }) {
  /** @param {string | null | undefined} block */
  const named = (block) => block?.slice(path ? path.length + 1 : 0) ?? "";
  /** @type {string[]} */
  const deeds = [];
  cues.forEach(({ move, previous, to }, index) => {
    const wire = move.wire === null ? undefined : film.wires[move.wire];
    const [here, before] = [named(move.block), named(previous?.move.block)];
    const came = cues.slice(0, index).findLast((cue) => cue.move.move !== "shifted")?.move.move;
    if (move.move === "created") deeds.push(`comes from ${here}`);
    if (wire?.from.block === null) deeds.push(`comes in by “${wire.from.port}”`);
    else if (wire && (came === undefined || came === "sent")) deeds.push(`${came ? "passes" : "leaves"} ${before}`);
    if (wire?.to.block === null) deeds.push(`goes out by “${wire.to.port}”`);
    if (move.move === "dropped") deeds.push(`is dropped by ${here}`);
    if (move.move === "ended" && came !== "dropped") deeds.push(`ends in ${before}`);
    if (move.state === "waiting") deeds.push(`waits in ${here}${to && to.count > 1 ? `, as one of ${to.count}` : ""}`);
    if (move.state === "in service") deeds.push(`starts service in ${here}`);
    if (move.state === "held" && move.move !== "created") deeds.push(`${wire ? "enters" : "moves on in"} ${here}`);
  });
  return deeds;
}

/**
 * Inside a machine, each transition is told. From outside, only where a machine has got to.
 * @param {Step} step
 * @param {Timeline} timeline
 */
function statesOf(step, { path, sheet }) {
  const changes = step.signs.filter(isOfState).flatMap(({ change }) => (change.is_present ? [] : change));
  if (sheet.kind !== "machine") {
    const reached = new Map(changes.filter(({ enters }) => enters).map(({ block, state }) => [block, state]));
    return [...reached].map(([block, state]) => `${block.slice(path ? path.length + 1 : 0)} is now in ${state}.`);
  }
  return changes.map(({ transition, state, enters }) => {
    const { from, captions = [] } = sheet.wires.find(({ id }) => id === transition) ?? {};
    return `${enters ? `From ${from?.block} to ${state}` : `Staying in ${state}`}: ${captions.join(" ")}.`;
  });
}

/**
 * @param {Step} step
 * @param {Timeline} timeline
 */
function wordsOf(step, timeline) {
  const { cues } = step;
  /** @type {Map<number, Cue[]>} */
  const byJob = new Map();
  for (const cue of cues) if (!byJob.get(cue.move.job)?.push(cue)) byJob.set(cue.move.job, [cue]);
  const told = [...byJob.values()].slice(0, byJob.size > MOST_SENTENCES + 1 ? MOST_SENTENCES : undefined);
  const sentences = told.flatMap((own) =>
    own.slice(-1).map(({ move }) => `${subjectOf(move)} ${list.format(deedsOf(own, timeline))}.`),
  );
  if (byJob.size > told.length) sentences.push(`${byJob.size - told.length} others move too.`);
  return [...sentences, ...statesOf(step, timeline).slice(0, MOST_SENTENCES)].join(" ");
}

/**
 * What the step does, or else how the film starts.
 * @param {Step | undefined} step
 * @param {Timeline} timeline
 */
export function storyOf(step, timeline) {
  const { film, steps, sheet } = timeline;
  const told = step && wordsOf(step, timeline);
  if (told)
    return step === steps.at(-1) && film.next === null ? `${told} Nothing more moves before the run stops.` : told;
  const still = sheet.kind === "machine" ? "No transition is taken" : "No job moves";
  if (steps.length === 1) return `${still} here ${film.next === null ? "for the rest of the run" : "in this time"}.`;
  return film.from ? "" : "The run starts.";
}

/** @param {LevelChange} level */
export const levelText = ({ name, value, unit }) => `${name} = ${formatValue(value, unit)}`;
