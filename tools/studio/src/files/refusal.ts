// What cannot be opened or shared, and why, in words for the user.
import { notify } from "../state/notices";

export class Refusal extends Error {}

export async function tellingFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify(error instanceof Refusal ? error.message : `That did not work: ${String(error)}`, "error");
  }
}
