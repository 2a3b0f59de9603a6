// The language's own attributes, described as parameters so that they are shown and completed alike.
import { METHODS } from "../answers/settings";
import type { ParamInfo, Setting, Sheet } from "../engine/outline";
import { SECONDS_IN } from "../ui/format";

/** The type of what no class declares. */
export const UNDECLARED = "undeclared";

const PLAIN: ParamInfo = {
  name: "",
  doc: null,
  type: UNDECLARED,
  unit: null,
  default: "none",
  range: null,
  choices: null,
  group: null,
  takes_distribution: false,
  takes_classes: false,
  takes_formula: false,
  names_blocks: null,
};

export const OF_BLOCKS: ParamInfo[] = [
  { ...PLAIN, name: "count", doc: "Makes an array of so many; `index` is each one's number, from 0" },
  {
    ...PLAIN,
    name: "method",
    choices: METHODS.map(({ value }) => value),
    doc: "Solves this block in another way than its neighbours",
  },
];

export const OF_UNIVERSES: ParamInfo[] = [
  { ...PLAIN, name: "stop", unit: "s", doc: "The simulated time at which a run ends" },
  { ...PLAIN, name: "warmup", unit: "s", default: "0s", doc: "The start that the figures leave out; `auto` finds it" },
  { ...PLAIN, name: "seed", default: "1", doc: "Another seed gives other random numbers" },
  {
    ...PLAIN,
    name: "time_unit",
    choices: Object.keys(SECONDS_IN),
    doc: "The unit in which tables and pictures give times",
  },
];

const named = (name: string, doc: string): ParamInfo => ({ ...PLAIN, name, doc });
const formula = (name: string, doc: string): ParamInfo => ({ ...named(name, doc), takes_formula: true });

export const OF_CHANGES: ParamInfo[] = [
  { ...named("at", "The time from which the new value holds"), unit: "s", default: null },
  { ...named("set", "A parameter and its new value: link[A:B].down=true"), default: null },
];

export const OF_MACHINES = { start: { ...named("start", "The state in which it starts"), default: null } };

/** Of a transition, and of a state on each entry. */
export const OF_ACTIONS = {
  set: formula("set", "New values of variables, and of the job's fields"),
  send: named("send", "The outputs by which the job leaves"),
  job: {
    ...named(
      "job",
      "`hold` keeps the job in the machine; `take` acts on the oldest held one, and `copy` on a copy of that",
    ),
    choices: ["hold", "copy", "take"],
  },
};

export const OF_TRANSITIONS = {
  input: named("input", "The input at which a job sets it off"),
  after: {
    ...formula("after", "The time since the state was entered; it may be a distribution"),
    unit: "s",
    takes_distribution: true,
  },
  if: formula("if", "It applies only if this holds"),
  goto: named("goto", "The state to enter anew, even if it is the same"),
};

/** With the machine's states or ports as its choices. */
export function withNames(param: ParamInfo, sheet: Sheet, of: "state" | "input" | "output"): ParamInfo {
  const named = of === "state" ? sheet.blocks : sheet.members.filter(({ element }) => element === of);
  return { ...param, choices: named.map(({ name }) => name) };
}

export const textOf = (settings: readonly Setting[], name: string): string =>
  settings.find((setting) => setting.name === name)?.text ?? "";

/** For an attribute that the block's class does not have. */
export const unknownParam = (name: string): ParamInfo => ({ ...PLAIN, name });
