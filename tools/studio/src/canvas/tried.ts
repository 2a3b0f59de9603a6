// The sheet as the sliders' values make it, so that a block's captions and its colour speak of the same run.
import { create } from "zustand";
import { request } from "../engine/client";
import type { Outline, Sheet } from "../engine/outline";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { whileOpen } from "../state/whileOpen";

interface Tried {
  /** Null while no slider is moved. */
  sheet: Sheet | null;
  /** The values make other symbols or wires than those that are drawn. */
  isReshaped: boolean;
}

const UNTRIED: Tried = { sheet: null, isReshaped: false };

export const useTried = create<Tried>(() => UNTRIED);

/** The same symbols, with the members that they have under the sliders. For showing, not for editing. */
export function asTried(sheet: Sheet): Sheet {
  const tried = useTried.getState().sheet;
  if (tried?.path !== sheet.path) return sheet;
  const byName = new Map(tried.blocks.map((block) => [block.name, block]));
  const blocks = sheet.blocks.map((block) => ({ ...block, paths: (byName.get(block.name) ?? block).paths }));
  return { ...sheet, blocks };
}

const shapeOf = ({ blocks, wires }: Sheet): string =>
  JSON.stringify([blocks.map(({ name }) => name), wires.map(({ id }) => id)]);

let isReading = false;

async function follow(): Promise<void> {
  const { outline } = useModel.getState();
  const { sets } = useAnswers.getState();
  if (!outline || outline.sheet.is_network || sets.length === 0) return useTried.setState(UNTRIED, true);
  if (isReading) return;
  isReading = true;
  const { files, main } = useProject.getState();
  const options = { block: outline.sheet.path || null, set: sets };
  const { result, status } = await request<Outline>(
    { command: "outline", arguments: [main], options, files },
    whileOpen(),
  );
  isReading = false;
  if (useModel.getState().outline !== outline || useAnswers.getState().sets !== sets) return follow();
  const sheet = status === 0 && result ? result.sheet : null;
  useTried.setState({ sheet, isReshaped: sheet !== null && shapeOf(sheet) !== shapeOf(outline.sheet) });
}

useModel.subscribe((now, before) => now.outline !== before.outline && void follow());
useAnswers.subscribe((now, before) => now.sets !== before.sets && void follow());
