// Runs the model, shows how far it is, and stops it.
import { Play, Square } from "lucide-react";
import type { CSSProperties } from "react";
import { showPane } from "../shell/panes";
import { settled } from "../state/model";
import { useProject } from "../state/project";
import { useAction } from "../ui/actions";
import { showKeys } from "../ui/keys";
import { cancelRun, innerRun, mainRun, run } from "./run";
import "./RunButton.css";
import { RunOptions } from "./RunOptions";
import { useTab } from "./settings";
import { useLasting } from "./useLasting";

function runAndShow(): void {
  useTab.setState({ tab: "Results" });
  showPane("answers");
  // A value that was just typed in the side panel may still be on its way into the text.
  void settled().then(run);
}

export function RunButton() {
  const inner = innerRun.use((state) => state.progress);
  const progress = mainRun.use((state) => state.progress) ?? inner;
  const isLong = useLasting(progress !== null);
  const isOpen = useProject(({ id }) => id !== null);
  useAction({ id: "run", label: "Run the model", keys: "Mod+Enter", run: runAndShow, enabled: isOpen });
  useAction({ id: "stop", label: "Stop the run", keys: "Mod+.", run: cancelRun, enabled: progress !== null });
  const percent = Math.floor(100 * (progress ?? 0));
  return (
    <div className="run">
      <button
        type="button"
        className="primary run-button"
        aria-label={isLong ? "Stop" : "Run"}
        title={isLong ? "Stop, and keep the results so far" : `Run the model (${showKeys("Mod+Enter")})`}
        style={{ "--progress": isLong ? `${percent}%` : "100%" } as CSSProperties}
        disabled={!isOpen}
        onClick={isLong ? cancelRun : runAndShow}
      >
        {isLong ? <Square aria-hidden /> : <Play aria-hidden />}
        {isLong ? `Stop ${percent}%` : "Run"}
      </button>
      <RunOptions onRun={runAndShow} />
    </div>
  );
}
