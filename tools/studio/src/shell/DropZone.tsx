// Takes files that are dropped anywhere on the page, and links that are pasted outside a field.
import { FileUp } from "lucide-react";
import { useEffect, useState } from "react";
import { openGiven, openLink } from "../files/opening";
import { droppedFiles } from "../files/reading";
import { isTextField } from "../ui/keys";

const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
const isInDialog = ({ target }: Event): boolean => target instanceof Element && target.closest("dialog") !== null;

function take(event: DragEvent): void {
  if (!hasFiles(event) || !event.dataTransfer || event.defaultPrevented) return;
  event.preventDefault();
  event.stopPropagation();
  void openGiven(droppedFiles(event.dataTransfer));
}

function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (isTextField(event.target) || isInDialog(event) || !/^\s*\w+:\/\/[^\s<]*#model=/.test(text)) return;
  event.preventDefault();
  event.stopPropagation();
  void openLink(text);
}

export function DropZone({ isModelOpen }: { isModelOpen: boolean }) {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const early = { signal: stop.signal, capture: true };
    const hover = (event: DragEvent) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setIsOver(!isInDialog(event));
    };
    // Before the XML editor, which would insert the file's text; but after a dialog, which may want the files itself.
    const drop = (event: DragEvent) => {
      setIsOver(false);
      if (!isInDialog(event)) take(event);
    };
    window.addEventListener("dragover", hover, early);
    window.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget === null && setIsOver(false), early);
    window.addEventListener("drop", drop, early);
    window.addEventListener("drop", take, { signal: stop.signal });
    window.addEventListener("paste", paste, early);
    return () => stop.abort();
  }, []);
  return (
    isOver && (
      <div className="drop-zone">
        <FileUp aria-hidden />
        <b>Drop files, a folder or a zip</b>
        <span>A model opens. A topology and a matrix become a network.</span>
        {isModelOpen && <span>Data and galaxies join this model.</span>}
      </div>
    )
  );
}
