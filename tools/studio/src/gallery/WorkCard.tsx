// A model of the user's own in the gallery.
import { Copy, Download, Trash2 } from "lucide-react";
import type { Work } from "../files/database";
import { forgetWork, keep, openWork } from "../files/keeping";
import { saveProject } from "../files/saving";
import { notify } from "../state/notices";
import { askChoice } from "../ui/questions";
import { Card } from "./Card";

function whenOf(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return new Date(time).toLocaleString(undefined, isToday ? { timeStyle: "short" } : { dateStyle: "medium" });
}

export function WorkCard({ work, title, doc }: { work: Work; title: string; doc: string }) {
  const remove = async () => {
    if (
      !(await askChoice(`Delete ${title}?`, "It goes from this browser. Files that you have saved stay.", ["Delete"]))
    )
      return;
    await forgetWork(work);
    notify(`Deleted ${title}.`, "info", { label: "Undo", run: () => keep(work, work.id, work.changed) });
  };
  return (
    <Card
      title={title}
      doc={doc}
      note={whenOf(work.changed)}
      files={work.files}
      main={work.main}
      onOpen={() => openWork(work)}
      menu={[
        { label: "Save", icon: Download, run: () => saveProject(work) },
        { label: "Make a copy", icon: Copy, run: () => keep(work) },
        "separator",
        { label: "Delete…", icon: Trash2, run: remove },
      ]}
    />
  );
}
