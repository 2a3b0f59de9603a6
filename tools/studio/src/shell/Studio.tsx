// The page: the gallery or a model under the top bar, and what may appear over either.
import { TriangleAlert } from "lucide-react";
import { useKeeping } from "../files/keeping";
import { saveProject } from "../files/saving";
import { Gallery } from "../gallery/Gallery";
import { NewNetwork } from "../map/NewNetwork";
import { useProject } from "../state/project";
import { Questions } from "../ui/questions";
import { DropZone } from "./DropZone";
import { OpeningCommands } from "./FileMenu";
import { Guard } from "./Guard";
import { useStart } from "./navigation";
import "./Studio.css";
import { Toasts } from "./Toasts";
import { TopBar } from "./TopBar";
import { Workbench } from "./Workbench";

function StorageWarning({ isModelOpen }: { isModelOpen: boolean }) {
  return (
    useKeeping(({ hasFailed }) => hasFailed) && (
      <div className="storage-warning" role="alert">
        <TriangleAlert aria-hidden />
        This browser cannot keep your work: its storage is full or switched off. Save to disk before you close the page.
        {isModelOpen && <button onClick={() => saveProject()}>Save to disk</button>}
      </div>
    )
  );
}

export function Studio() {
  const isModelOpen = useProject(({ id }) => id !== null);
  const { hasStarted } = useStart();
  return (
    <>
      <Guard name="The top bar">
        <TopBar isModelOpen={isModelOpen} />
      </Guard>
      <StorageWarning isModelOpen={isModelOpen} />
      <Guard name="The Studio">{isModelOpen ? <Workbench /> : hasStarted && <Gallery />}</Guard>
      <Guard name="A dialog">
        <NewNetwork />
        <Questions />
      </Guard>
      <OpeningCommands />
      <DropZone isModelOpen={isModelOpen} />
      <Toasts />
    </>
  );
}
