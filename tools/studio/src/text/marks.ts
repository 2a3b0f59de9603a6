// Stretches of the text that stand out: the source of what is selected, and what has just changed.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

function marks(className: string) {
  const set = StateEffect.define<readonly { from: number; to: number }[]>();
  const mark = Decoration.mark({ class: className });
  const field = StateField.define({
    create: () => Decoration.none,
    update(before, { effects, changes }) {
      const ranges = effects.findLast((effect) => effect.is(set))?.value;
      if (!ranges) return before.map(changes);
      return Decoration.set(
        ranges.filter(({ from, to }) => from < to).map(({ from, to }) => mark.range(from, to)),
        true,
      );
    },
    provide: (self) => EditorView.decorations.from(self),
  });
  return { set, field };
}

export const selectedMarks = marks("text-selected");
export const changedMarks = marks("text-changed");
