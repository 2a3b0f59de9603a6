// The menu File, whose lines are commands too.
import { Copy, Download, FilePlus, FileUp, Folder, FolderOpen, Link, Network, Pencil, Plus } from "lucide-react";
import { askForLink, openFiles, openFolder } from "../files/opening";
import { addFiles, newFile, renameModel } from "../files/operations";
import { saveProject } from "../files/saving";
import { BLANK } from "../gallery/catalogue";
import { openEntry } from "../gallery/entries";
import { offerNetwork } from "../map/NewNetwork";
import { notify } from "../state/notices";
import { openProject, useProject } from "../state/project";
import { useAction } from "../ui/actions";
import { Menu, type MenuItem } from "../ui/Menu";
import { afterPending } from "./pending";

function openCopy(): void {
  openProject(useProject.getState());
  notify("This is a copy. The original is in the gallery.");
}

const NEW: MenuItem[] = [
  { label: "New model", icon: Plus, run: () => openEntry(BLANK) },
  { label: "New network…", icon: Network, run: () => offerNetwork() },
];
const OPEN: MenuItem[] = [
  { label: "Open files or a zip…", icon: FolderOpen, keys: "Mod+O", run: openFiles },
  { label: "Open a folder…", icon: Folder, run: openFolder },
  { label: "Open a link…", icon: Link, run: askForLink },
];
const KEEP: MenuItem[] = [
  { label: "Save to disk", icon: Download, keys: "Mod+S", run: afterPending(saveProject) },
  { label: "Make a copy", icon: Copy, run: afterPending(openCopy) },
];
const ADD: MenuItem[] = [
  { label: "New file in this model…", icon: FilePlus, run: newFile },
  { label: "Add files to this model…", icon: FileUp, run: addFiles },
];

function Command({ label, keys, run }: MenuItem) {
  useAction({ id: `file: ${label}`, label, keys, run });
  return null;
}

const commandsOf = (items: MenuItem[]) => items.map((item) => <Command key={item.label} {...item} />);

/** Those that need no open model. */
export const OpeningCommands = () => commandsOf([...NEW, ...OPEN]);

export function FileMenu() {
  const rename = { label: "Rename…", icon: Pencil, run: renameModel };
  return (
    <>
      <Menu label="File" items={[...NEW, "separator", ...OPEN, "separator", ...KEEP, rename, "separator", ...ADD]} />
      {commandsOf([...KEEP, ...ADD])}
    </>
  );
}
