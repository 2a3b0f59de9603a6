// The values that the sliders lay over the model's parameters.
import type { Sheet } from "../engine/outline";
import { useAnswers } from "../state/answers";
import { edit } from "../state/model";
import { useProject } from "../state/project";
import { currentBasis } from "./basis";
import { carryAnswersOver } from "./inquiry";
import { run } from "./run";
import { useUniverse } from "./universe";

export function overridesIn(sets: readonly string[]): Map<string, string> {
  return new Map(sets.map((set) => [set.slice(0, set.indexOf("=")), set.slice(set.indexOf("=") + 1)]));
}

/** Whether that changed anything. */
function store(overrides: Iterable<[string, string]>): boolean {
  const sets = [...overrides].map(([name, value]) => `${name}=${value}`);
  const isNew = JSON.stringify(sets) !== JSON.stringify(useAnswers.getState().sets);
  if (isNew) useAnswers.setState({ sets });
  return isNew;
}

/** Null gives the parameter its value in the model again. */
export function override(name: string, value: string | null): void {
  const overrides = overridesIn(useAnswers.getState().sets);
  if (value === null) overrides.delete(name);
  else overrides.set(name, value);
  if (store(overrides)) run();
}

export function resetOverrides(): void {
  if (store([])) run();
}

export async function keepOverrides(): Promise<void> {
  const before = currentBasis();
  const edits = [...overridesIn(before.sets)].map(([name, value]) => ({
    edit: "declare" as const,
    name,
    attributes: { value },
  }));
  if (!(await edit(edits, { path: "" }))) return;
  const { sets } = useAnswers.getState();
  useAnswers.setState({ sets: sets.filter((set) => !before.sets.includes(set)) });
  if (sets === before.sets && useProject.getState().past.at(-1)?.files === before.files) carryAnswersOver(before);
}

const valueIn = (sheet: Sheet | null, name: string) => sheet?.params.find((param) => param.name === name)?.default;

// An override would hide what the user has just written in the model.
useUniverse.subscribe((now, before) => {
  const overrides = [...overridesIn(useAnswers.getState().sets)];
  store(overrides.filter(([name]) => valueIn(now.universe, name) === valueIn(before.universe, name)));
});
useProject.subscribe((now, before) => now.id !== before.id && store([]));
