// The universe's own sheet, also while the canvas is inside a galaxy.
import { create } from "zustand";
import { request } from "../engine/client";
import type { Outline, Sheet } from "../engine/outline";
import type { Files } from "../engine/request";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { setTimeUnit } from "../ui/format";

export const useUniverse = create<{ universe: Sheet | null }>(() => ({ universe: null }));

let read: Files | null = null;

useUniverse.subscribe(({ universe }) => setTimeUnit(universe?.attributes.time_unit));

useModel.subscribe(async ({ outline, standing }) => {
  const { files, main } = useProject.getState();
  if (!outline || standing !== "current" || read === files) return;
  read = files;
  const top =
    outline.sheet.path === ""
      ? outline
      : (await request<Outline>({ command: "outline", arguments: [main], files })).result;
  if (top && read === files) useUniverse.setState({ universe: top.sheet });
});

useProject.subscribe((now, before) => {
  if (now.id !== before.id || now.main !== before.main) read = null;
  if (now.id !== before.id) useUniverse.setState({ universe: null });
});
