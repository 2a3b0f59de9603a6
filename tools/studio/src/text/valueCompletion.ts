// Completion inside a value: choices, parameters, functions and units.
import { type Completion, type CompletionContext, type CompletionResult, snippet } from "@codemirror/autocomplete";
import type { ClassInfo, ParamInfo, Vocabulary } from "../engine/outline";
import { useModel } from "../state/model";

export interface ValuePlace {
  /** What the value is for, if that is a block's parameter. */
  param?: ParamInfo;
  /** The parameters and variables that it may use. */
  names: Completion[];
  /** The blocks that it may name, with their classes. */
  blocks?: ReadonlyMap<string, ClassInfo | undefined>;
}

/** "in s · range [0, inf] · default 1" */
export const paramFacts = (param: ParamInfo): string[] =>
  [
    param.type === "list" && "a list such as [3, 1]",
    param.type === "numbers" && "a number, or a list such as [3, 1] or [gold: 2]",
    param.names_blocks && "a list such as [bed: 1]",
    param.unit && `in ${param.unit}`,
    param.range && `range ${param.range}`,
    param.default === null ? "required" : param.default === "none" ? "optional" : `default ${param.default}`,
  ].filter((fact) => typeof fact === "string" && fact !== "") as string[];

export const describeParam = (param: ParamInfo): string =>
  [param.doc, param.choices?.join(", "), paramFacts(param).join(" · ")].filter(Boolean).join("\n");

export const paramNames = (params: readonly ParamInfo[]): Completion[] =>
  params.map(({ name, doc, default: value }) => ({
    label: name,
    detail: value ?? "",
    info: doc ?? undefined,
    boost: 2,
  }));

export const INDEX: Completion = { label: "index", info: "This block's number in its array, from 0", boost: 2 };

export const wordsOf = (param: ParamInfo): string[] =>
  param.choices ?? (param.type === "boolean" ? ["true", "false"] : []);

function functionCompletion({ name, signature, doc, is_distribution }: Vocabulary["functions"][number]): Completion {
  const listed = /\((.*)\)/.exec(signature)?.[1] ?? signature;
  // Each argument's name is a blank to type over, and Tab goes to the next.
  const blanks = listed.replace(/, \.\.\.$/, "").replace(/[\w.]+/g, "${$&}");
  return {
    label: name,
    detail: `(${listed})`,
    info: doc,
    apply: snippet(`${name}(${blanks})\${}`),
    boost: is_distribution ? 1 : 0,
  };
}

/** The levels of the block before the dot. */
function levelsAfter(lead: string, { blocks }: ValuePlace): Completion[] {
  const [, stem = "", subscript = ""] = /(\w+)(\[[^\]]*\])?\.$/.exec(lead) ?? [];
  const known =
    blocks?.get(stem + subscript) ?? blocks?.get(`${stem}[*]`) ?? (subscript ? blocks?.get(stem) : undefined);
  const docOf = (level: string) => known?.metrics.find(({ name }) => name === level)?.doc ?? undefined;
  return known?.levels.map((label) => ({ label, info: docOf(label) })) ?? [];
}

function blockNames({ param, blocks }: ValuePlace): Completion[] {
  const fits = (known?: ClassInfo) =>
    param?.names_blocks ? known?.name === param.names_blocks : param?.takes_formula && known?.levels.length;
  return [...(blocks ?? [])].flatMap(([name, known]) =>
    fits(known) ? { label: name.replace("[*]", ""), detail: known?.name, boost: param?.names_blocks ? 4 : 1 } : [],
  );
}

/** `before` is the value as far as the cursor. */
export function completeValue(context: CompletionContext, before: string, place: ValuePlace): CompletionResult | null {
  const { param, names } = place;
  const { vocabulary, outline } = useModel.getState();
  const word = /[\p{L}_][\p{L}\d_]*$/u.exec(before)?.[0] ?? "";
  const from = context.pos - word.length;
  const lead = before.slice(0, before.length - word.length);
  const isLiteral = param?.type === "text" ? !/\{[^}]*$/.test(lead) : lead.split("'").length % 2 === 0;
  if (!vocabulary || isLiteral) return null;
  if (/(\p{L}\w*|\])\.$/u.test(lead)) return param?.takes_formula ? { from, options: levelsAfter(lead, place) } : null;

  const unit = /(?<![\p{L}\d_.])[\d.]+(?:e[+-]?\d+)? ?(\p{L}[\p{L}/]*|)$/u.exec(before)?.[1];
  if (unit !== undefined) {
    // A unit that is complete wants no list: Enter would lengthen it.
    if (!context.explicit && (!unit || vocabulary.units.includes(unit))) return null;
    const options = vocabulary.units.filter((one) => one.startsWith(unit)).map((label) => ({ label }));
    return { from: context.pos - unit.length, options, filter: false };
  }
  if (!word && !context.explicit) return null;

  const words = param ? wordsOf(param).map((label, index) => ({ label, boost: 50 - index })) : [];
  const namesClass = param?.takes_classes && /^\s*\[(([^()]|\([^()]*\))*,)?\s*$/.test(lead);
  const classes = namesClass ? [...(outline?.job_classes ?? []), "default"] : [];
  const takesWord = words.length > 0 || /name|word|module/.test(param?.type ?? "");
  const functions = vocabulary.functions.filter(({ is_distribution }) =>
    lead.trim() ? true : !takesWord && (!is_distribution || (param?.takes_distribution ?? true)),
  );
  const options: Completion[] = [
    ...words,
    ...classes.map((label) => ({ label, apply: `${label}: `, detail: "class of jobs", boost: 3 })),
    ...names,
    ...blockNames(place),
    ...functions.map(functionCompletion),
    ...(param?.range?.endsWith("inf]") ? [{ label: "inf", detail: "no limit" }] : []),
  ];
  // Loose matches would have Enter replace a new name with some other word.
  const typed = word.toLowerCase();
  return { from, options: options.filter(({ label }) => label.toLowerCase().includes(typed)) };
}
