// What the panel edits. A field keeps its target, so a late change never reaches what has been selected since.
import type { Edit, Sheet, SheetBlock } from "../engine/outline";
import { edit, useModel } from "../state/model";
import { useProject } from "../state/project";
import { select, useView } from "../state/view";
import { startTogether } from "../text/bytes";

let targets = 0;
let shown: Target | null = null;

/** Calls back once the engine has read the text, before the page is drawn again. */
function whenRead(then: (sheet: Sheet | undefined) => void): Promise<void> {
  return new Promise((resolve) => {
    const look = () => {
      const { standing, outline } = useModel.getState();
      if (standing === "behind") return;
      stop();
      then(outline?.sheet);
      resolve();
    };
    const stop = useModel.subscribe(look);
    look();
  });
}

export class Target {
  readonly key = ++targets;
  readonly project = useProject.getState().id;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    /** Undefined for the universe or galaxy itself. It follows the block when an edit gives that another name. */
    public block: string | undefined,
  ) {}

  /** Resolves, once the outline shows the change, to whether it was made. */
  change(edits: (block: string | undefined) => Edit[], gesture: string | null = null): Promise<boolean> {
    const done = this.lastChange.then(async () => {
      if (useProject.getState().id !== this.project) return false;
      const asked = edits(this.block);
      const before = useModel.getState().outline?.sheet.blocks.find(({ name }) => name === this.block);
      if (!(await edit(asked, { gesture, path: this.path }))) return false;
      const renamed = asked.find((one) => one.edit === "rename")?.name;
      await whenRead((sheet) => before && sheet?.path === this.path && this.findAgain(sheet, before, renamed));
      return true;
    });
    this.lastChange = done;
    return done;
  }

  /** Null leaves the attribute out. */
  set(name: string, value: string | null, gesture: string | null = null): Promise<boolean> {
    return this.change((block) => [{ edit: "set", block, name, value }], gesture);
  }

  /** A new name or a new count changes what the sheet calls the block. */
  private findAgain({ blocks }: Sheet, before: SheetBlock, renamed: string | undefined): void {
    const subscript = /\[.*/.exec(before.name)?.[0] ?? "";
    const names = renamed === undefined ? [before.name] : [renamed + subscript, renamed];
    const found =
      blocks.find(({ name }) => names.includes(name)) ??
      blocks.find(({ source }) => startTogether(source, before.source));
    if (!found || found.name === this.block) return;
    this.block = found.name;
    const { selection } = useView.getState();
    if (shown === this && (selection.blocks.includes(before.name) || !selection.blocks.length))
      select({ blocks: [found.name] });
  }
}

/** The same for as long as the panel shows the same thing. */
export function targetOf(path: string, block: string | undefined): Target {
  const isSame = shown?.project === useProject.getState().id && shown.path === path && shown.block === block;
  return (shown = shown && isSame ? shown : new Target(path, block));
}
