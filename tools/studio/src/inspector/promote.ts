// Turns a number of a block into a parameter of the universe or galaxy.
import type { ParamInfo } from "../engine/outline";
import { useModel } from "../state/model";
import { notify } from "../state/notices";
import { evaluate, type Scope } from "./evaluation";
import type { Target } from "./target";
import { type Parts, withPart, writeParts } from "./useParts";

export function freeParamName(wanted: string): string {
  const stem = wanted
    .replace(/\[.*?\]/g, "")
    .replace(/\W/g, "_")
    .replace(/^\d/, "_$&");
  const taken = new Set(useModel.getState().outline?.sheet.params.map(({ name }) => name));
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
  return name;
}

/** `text` is the parameter's whole value. With an `argument`, only that part of it moves. */
export async function promote(
  target: Target,
  param: ParamInfo,
  site: Scope,
  text: string,
  argument?: { parts: Parts; index: number },
): Promise<void> {
  const part = argument?.parts.items[argument.index];
  const value = part?.text ?? text;
  const here = await evaluate(value, part ? { ...site, param: null } : site);
  if (here?.kind !== "number") return void notify(`Only a number can have a slider, and ${value} is none.`, "error");
  const isMade = useModel
    .getState()
    .outline?.sheet.blocks.some(({ name, made_by }) => name === target.block && made_by);
  if (isMade && target.path === "" && !(await evaluate(value, { block: "", param: null }))?.kind)
    return void notify(`${value} differs from block to block, so it cannot be one parameter.`, "error");

  const name = freeParamName(
    `${target.block}_${param.name}${part && argument?.parts.items.length !== 1 ? `_${part.label}` : ""}`,
  );
  const attributes: Record<string, string | null> = part
    ? { value, doc: `The ${part.label} of ${target.block}'s ${param.name}` }
    : {
        value,
        type: param.type === "whole" ? "integer" : null,
        unit: param.unit,
        range: param.range,
        doc: param.doc,
      };
  const used = argument ? writeParts(withPart(argument.parts, argument.index, { text: name })) : name;
  const isDone = await target.change((block) => [
    { edit: "declare", name, attributes },
    { edit: "set", block, name: param.name, value: used },
  ]);
  if (isDone)
    notify(
      target.path === ""
        ? `${name} is now a parameter of the model, with a slider.`
        : `${name} is now a parameter of this galaxy.`,
    );
}
