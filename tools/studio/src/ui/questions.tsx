// Questions that an operation puts to the user, and awaits.
import { type ReactNode, useId, useState } from "react";
import { create } from "zustand";
import { Dialog } from "./Dialog";

const useQuestions = create<{ open: readonly { key: number; dialog: ReactNode }[] }>(() => ({ open: [] }));
let count = 0;

/** Shows a dialog until it answers. Null is for one that was closed. */
export function ask<Reply>(render: (answer: (reply: Reply | null) => void) => ReactNode): Promise<Reply | null> {
  return new Promise((resolve) => {
    const key = ++count;
    const dialog = render((reply) => {
      useQuestions.setState(({ open }) => ({ open: open.filter((question) => question.key !== key) }));
      resolve(reply);
    });
    useQuestions.setState(({ open }) => ({ open: [...open, { key, dialog }] }));
  });
}

export function Questions() {
  const first = useQuestions(({ open }) => open[0]);
  return first && <div key={first.key}>{first.dialog}</div>;
}

/** The last choice is the usual one. */
export function askChoice<Choice extends string>(
  title: string,
  text: string,
  choices: Choice[],
): Promise<Choice | null> {
  return ask((answer) => (
    <Dialog
      title={title}
      onClose={() => answer(null)}
      footer={[null, ...choices].map((choice) => (
        <button key={choice} className={choice === choices.at(-1) ? "primary" : ""} onClick={() => answer(choice)}>
          {choice ?? "Cancel"}
        </button>
      ))}
    >
      <p>{text}</p>
    </Dialog>
  ));
}

interface TextQuestion {
  title: string;
  label: string;
  button: string;
  initial?: string;
  hint?: string;
  faultOf: (text: string) => string | null;
}

function TextDialog({ answer, ...question }: TextQuestion & { answer: (text: string | null) => void }) {
  const [text, setText] = useState(question.initial ?? "");
  const [fault, setFault] = useState<string | null>(null);
  const note = useId();
  const submit = () => {
    const found = question.faultOf(text.trim());
    if (found === null) answer(text.trim());
    else setFault(found);
  };
  const footer = (
    <>
      <button type="button" onClick={() => answer(null)}>
        Cancel
      </button>
      <button className="primary">{question.button}</button>
    </>
  );
  return (
    <Dialog title={question.title} onClose={() => answer(null)} onSubmit={submit} footer={footer}>
      <label className="dialog-field">
        {question.label}
        <input
          value={text}
          spellCheck={false}
          autoCapitalize="off"
          aria-invalid={fault !== null}
          aria-describedby={note}
          onFocus={({ target }) => target.setSelectionRange(0, text.replace(/\.\w+$/, "").length)}
          onChange={({ target }) => {
            setText(target.value);
            setFault(null);
          }}
        />
      </label>
      <div id={note} aria-live="polite" className={fault ? "dialog-fault" : "faint"}>
        {fault ?? question.hint}
      </div>
    </Dialog>
  );
}

export const askText = (question: TextQuestion): Promise<string | null> =>
  ask((answer) => <TextDialog {...question} answer={answer} />);
