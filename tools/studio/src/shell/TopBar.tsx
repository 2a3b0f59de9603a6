// The bar along the top, of the gallery and of a model.
import { LayoutGrid, Orbit, Redo2, RotateCcw, Share2, Undo2 } from "lucide-react";
import { useEffect } from "react";
import { RunButton } from "../answers/RunButton";
import { renameModel } from "../files/operations";
import { returnToTeachersVersion, teachersVersion } from "../gallery/lab";
import { editsDone } from "../state/model";
import { closeProject, isSameProject, redo, undo, useProject } from "../state/project";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { FileMenu } from "./FileMenu";
import { Guard } from "./Guard";
import { HelpMenu } from "./HelpMenu";
import { showPane, useArrangement } from "./panes";
import { PaneSwitches } from "./PaneSwitches";
import { afterPending } from "./pending";
import { share } from "./ShareDialog";
import { ThemeMenu } from "./ThemeMenu";
import { useModelName } from "./title";

const leave = afterPending(closeProject);
const shareLatest = afterPending(share);
const undoLatest = () => editsDone().then(undo);

/** The browser's Edit menu and a tablet's gestures come as input, not as keys. */
function undoInText(event: InputEvent): void {
  const isInText = event.target instanceof Element && event.target.matches(".cm-content");
  if (!isInText || !event.inputType.startsWith("history")) return;
  event.preventDefault();
  event.stopPropagation();
  (event.inputType === "historyUndo" ? undo : redo)();
}

function UndoButtons() {
  const canUndo = useProject(({ past }) => past.length > 0);
  const canRedo = useProject(({ future }) => future.length > 0);
  useAction({ id: "undo", label: "Undo", keys: "Mod+Z", run: undoLatest });
  useAction({ id: "redo", label: "Redo", keys: ["Mod+Shift+Z", "Mod+Y"], run: redo });
  useEffect(() => {
    window.addEventListener("beforeinput", undoInText, true);
    return () => window.removeEventListener("beforeinput", undoInText, true);
  }, []);
  return (
    <>
      <IconButton icon={Undo2} label="Undo" keys="Mod+Z" disabled={!canUndo} onClick={undoLatest} />
      <IconButton icon={Redo2} label="Redo" keys="Mod+Shift+Z" disabled={!canRedo} onClick={redo} />
    </>
  );
}

function ModelName() {
  const name = useModelName();
  useEffect(() => {
    document.title = `${name} – Orrery Studio`;
    return () => void (document.title = "Orrery Studio");
  }, [name]);
  useAction({ id: "model.rename", label: "Rename the model…", run: renameModel });
  return (
    <button
      className="quiet top-name"
      title="Rename the model"
      aria-label={`Rename the model ${name}`}
      onClick={renameModel}
    >
      <span>{name}</span>
    </button>
  );
}

function TeachersVersion() {
  const isChanged = useProject((project) => !isSameProject(teachersVersion(project.id) ?? project, project));
  const label = "Start again from the teacher's version…";
  useAction({ id: "lab.return", label, run: returnToTeachersVersion, enabled: isChanged });
  return (
    isChanged && (
      <button
        className="quiet top-optional"
        title={label}
        aria-label="Teacher's version"
        onClick={returnToTeachersVersion}
      >
        <RotateCcw aria-hidden /> <span>Teacher's version</span>
      </button>
    )
  );
}

function ModelTools() {
  const isUpright = useArrangement(({ arrangement }) => arrangement === "upright");
  useAction({ id: "gallery", label: "Go to the gallery", run: leave });
  useAction({ id: "share", label: "Share a link…", run: shareLatest });
  return (
    <>
      <button
        className="quiet top-optional"
        aria-label="Gallery"
        title="Back to the gallery. Your work is kept."
        onClick={leave}
      >
        <LayoutGrid aria-hidden /> <span>Gallery</span>
      </button>
      <hr />
      <ModelName />
      <FileMenu />
      <UndoButtons />
      <TeachersVersion />
      <div className="top-run" onClick={() => showPane("answers")}>
        <Guard name="Run">
          <RunButton />
        </Guard>
      </div>
      {!isUpright && <PaneSwitches />}
      <hr />
      <button className="quiet top-optional" aria-label="Share" onClick={shareLatest}>
        <Share2 aria-hidden /> <span>Share</span>
      </button>
    </>
  );
}

export function TopBar({ isModelOpen }: { isModelOpen: boolean }) {
  return (
    <header className="top-bar">
      {isModelOpen ? (
        <ModelTools />
      ) : (
        <span className="top-brand">
          <Orbit aria-hidden /> Orrery Studio
        </span>
      )}
      <ThemeMenu />
      <HelpMenu />
    </header>
  );
}
