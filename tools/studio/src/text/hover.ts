// The documentation of the word under the pointer.
import type { EditorState } from "@codemirror/state";
import { hoverTooltip, type HoverTooltipSource } from "@codemirror/view";
import { useModel } from "../state/model";
import { blocksAt, classOfBlock, formOf, namesAt, paramsOfTag } from "./completion";
import { tagAt } from "./tags";
import { describeParam } from "./valueCompletion";

/** `end` is where the word ends. */
function documentation(state: EditorState, word: string, end: number): string | null | undefined {
  const tag = tagAt(state, end);
  if (!tag) return null;
  if (tag.before === `<${word}`) return formOf(word)?.doc;
  if (!tag.value) {
    const param = paramsOfTag(tag).find(({ name }) => name === word);
    return param && describeParam(param);
  }
  const { classes, vocabulary } = useModel.getState();
  if (tag.value.attribute === "doc") return null;
  if (tag.value.attribute === "class") return classes.get(word)?.doc;
  const called = state.sliceDoc(end, end + 1) === "(" && vocabulary?.functions.find(({ name }) => name === word);
  if (called) return `${called.signature}\n${called.doc}`;
  const name = namesAt(state, tag).find(({ label }) => label === word);
  if (name) return [name.info, name.detail].filter(Boolean).join("\n");

  const owner = /(\w+(?:\[[^\]]*\])?)\.\w+$/.exec(tag.value.before)?.[1];
  const known = classOfBlock(blocksAt(state, tag.from), owner ?? word);
  if (!owner) return known && `${known.name}\n${known.doc ?? ""}`;
  return (tag.name === "connect" ? known?.ports : known?.metrics)?.find((member) => member.name === word)?.doc;
}

const tooltipAt: HoverTooltipSource = ({ state }, position) => {
  const word = state.wordAt(position);
  const text = word && documentation(state, state.sliceDoc(word.from, word.to), word.to);
  if (!word || !text) return null;
  const dom = Object.assign(document.createElement("div"), { className: "cm-documentation", textContent: text });
  return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
};

export const documentationOnHover = hoverTooltip(tooltipAt, { hideOnChange: true });
