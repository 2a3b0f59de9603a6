// The parameters that a sweep or a search can vary, and the values to start from.
import { useMemo } from "react";
import type { ClassInfo, Sheet, SheetBlock } from "../engine/outline";
import { useModel } from "../state/model";
import { useTakesFractions } from "./fractions";
import type { Choice } from "./Picker";
import { coarsely, scaleOf, type Valued } from "./scale";
import { useUniverse } from "./universe";
import { readWritten, scaleFirstNumber, suffixOf, write } from "./written";

/** Its `value` is the name that the option `vary` takes. */
export interface Variable extends Valued, Choice {
  /** Its block takes jobs in, and so has a capacity. */
  serves?: boolean;
}

export interface Values {
  from: string;
  to: string;
  step: string;
  /** In place of those, for words and distributions. */
  list: string | null;
}

function ofBlock({ paths, settings }: SheetBlock, kind: ClassInfo | undefined): Variable[] {
  const [first = ""] = paths;
  const block = paths.length > 1 ? first.replace(/\[[^[]*\]$/, "[*]") : first;
  return (kind?.params ?? []).map((info) => {
    const setting = settings.find(({ name }) => name === info.name);
    const text = (readWritten(setting?.text) ? setting?.text : (setting?.value ?? setting?.text)) ?? info.default ?? "";
    return {
      value: `${block}.${info.name}`,
      group: block,
      serves: kind?.ports.some((port) => port.is_input && !port.optional),
      info,
      text,
      number: null,
    };
  });
}

function variablesOf(universe: Sheet, sheet: Sheet | undefined, classes: ReadonlyMap<string, ClassInfo>): Variable[] {
  const own = universe.params.map((info) => ({
    value: info.name,
    info,
    text: info.default ?? "",
    number: info.number,
  }));
  const blocks = [...universe.blocks, ...(sheet?.path ? sheet.blocks : [])];
  return [...own, ...blocks.flatMap((block) => ofBlock(block, classes.get(block.class ?? "")))];
}

export function useVariables(isWanted: boolean): Variable[] {
  const { universe } = useUniverse();
  const sheet = useModel(({ outline }) => outline?.sheet);
  const classes = useModel((model) => model.classes);
  return useMemo(
    () => (universe && isWanted ? variablesOf(universe, sheet, classes) : []),
    [universe, sheet, classes, isWanted],
  );
}

/** A number that is infinite or not set, such as a buffer. */
const isUnbounded = ({ text, info }: Variable): boolean =>
  text === "inf" || (text === "none" && /^(whole|number)$/.test(info.type));

export const isNumeric = (variable: Variable): boolean =>
  scaleOf(variable) !== null || isUnbounded(variable) || (variable.info.takes_distribution && !!variable.info.unit);

/** One of the universe's own, or else a count such as that of the servers. */
export function likeliestVariable(variables: readonly Variable[]): Variable | undefined {
  const scaled = variables.filter(scaleOf);
  return (
    scaled.find(({ group }) => !group) ??
    scaled.find(({ info, text, serves }) => serves && info.type === "whole" && Number(text) > 0) ??
    scaled[0] ??
    variables[0]
  );
}

function usualValues(variable: Variable): Values {
  const { info, text } = variable;
  const scale = scaleOf(variable);
  const suffix = scale?.suffix ?? (info.unit === "B" ? "kB" : suffixOf(info.unit));
  const { low, high, step } = scale ? coarsely(scale) : { low: 2, high: 20, step: 2 };
  const range = { from: write(low, suffix), to: write(high, suffix), step: write(step, suffix) };
  if (scale || isUnbounded(variable)) return { ...range, list: null };
  const choices = info.choices ?? (/^(true|false)$/.test(text) ? ["false", "true"] : null);
  const list = choices ?? new Set([0.5, 0.75, 1, 1.25].map((factor) => scaleFirstNumber(text, factor)));
  return { ...range, list: [...list].join(", ") };
}

/** Today's value, and one to compare it with. */
export function twoValues(variable: Variable): string {
  const { text } = variable;
  const written = scaleOf(variable) && readWritten(text);
  const { list, to } = usualValues(variable);
  const isCount = written && !written.suffix && Number.isInteger(written.number);
  const other = isCount
    ? write(written.number + 1, "")
    : written?.number
      ? scaleFirstNumber(text, 1.1)
      : (list?.split(", ").find((word) => word !== text && !word.includes("(")) ??
        (list ? scaleFirstNumber(text, 1.1) : to));
  return `${text}, ${other}`;
}

/** A range, or a list where there is no scale. */
export function searchedValues(variable: Variable): string {
  const { from, to, list } = usualValues(variable);
  return list ?? rangeText(from, to);
}

/** What the user has typed, over the values that suit the variable. */
export function useValues(variable: Variable | undefined, typed: Partial<Values>): Values {
  const takesFractions = useTakesFractions(variable?.value ?? "", variable);
  return {
    ...(variable ? usualValues({ ...variable, takesFractions }) : { from: "", to: "", step: "", list: null }),
    ...typed,
  };
}

/** A bare number among others with a unit is meant in that unit, and not in the base unit. */
export function rangeText(...parts: string[]): string {
  const suffix = parts.map((part) => readWritten(part)?.suffix).find(Boolean) ?? "";
  return parts.map((part) => part.trim() + (readWritten(part)?.suffix === "" ? suffix : "")).join(":");
}
