// Lets what the user has just typed or dragged reach the files before something else reads or closes them.
import { editsDone } from "../state/model";
import { isTextField } from "../ui/keys";

/** A field hands its text over when it loses the focus. */
export async function handOverPending(): Promise<void> {
  const field = document.activeElement;
  if (field instanceof HTMLElement && isTextField(field)) {
    field.blur();
    field.focus({ preventScroll: true });
    await new Promise((resume) => setTimeout(resume));
  }
  await editsDone();
}

export const afterPending = (run: () => unknown) => () => handOverPending().then(() => run());
