// The language's own attributes, described as parameters so that they are shown and completed alike.
import { METHODS } from "../answers/settings";
import type { ParamInfo } from "../engine/outline";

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
];

/** For an attribute that the block's class does not have. */
export const unknownParam = (name: string): ParamInfo => ({ ...PLAIN, name });
