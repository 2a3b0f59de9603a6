// The buttons that show and fold the panes.
import { BookOpen, ChartColumn, CodeXml, Columns2, type LucideIcon, Shapes, SlidersHorizontal } from "lucide-react";
import { useModel } from "../state/model";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { showKeys } from "../ui/keys";
import { foldPane, type PaneName, setTextWide, showPane, useArrangement, usePanes } from "./panes";

function Switch({ pane, label, icon: Icon, keys }: { pane: PaneName; label: string; icon: LucideIcon; keys: string }) {
  const isOffered = !useModel(({ outline }) => pane === "palette" && outline?.sheet.is_network);
  const isShown = usePanes().shown.includes(pane) && isOffered;
  const run = () => (isShown ? foldPane(pane) : showPane(pane));
  const command = `${isShown ? "Hide" : "Show"} the pane: ${label}`;
  useAction({ id: `pane.${pane}`, label: command, keys, run, enabled: isOffered });
  return (
    <button
      className="quiet"
      aria-pressed={isShown}
      disabled={!isOffered}
      aria-label={`${label} pane`}
      title={`${command} (${showKeys(keys)})`}
      onClick={run}
    >
      <Icon aria-hidden />
      <span>{label}</span>
    </button>
  );
}

export function PaneSwitches() {
  const { isTextWide, arrangement } = usePanes();
  const hasLesson = useArrangement(({ lesson }) => lesson !== "absent");
  const canWiden = arrangement !== "upright";
  const widen = { label: "XML beside the diagram", keys: "Alt+5" };
  const run = () => setTextWide(!isTextWide);
  useAction({ id: "pane.wide", ...widen, run, enabled: canWiden });
  return (
    <div className="pane-switches" role="group" aria-label="Panes">
      {hasLesson && <Switch pane="lesson" label="Lesson" icon={BookOpen} keys="Alt+0" />}
      <Switch pane="palette" label="Blocks" icon={Shapes} keys="Alt+1" />
      <Switch pane="answers" label="Answers" icon={ChartColumn} keys="Alt+2" />
      <Switch pane="inspector" label="Parameters" icon={SlidersHorizontal} keys="Alt+3" />
      <Switch pane="text" label="XML" icon={CodeXml} keys="Alt+4" />
      {canWiden && <IconButton icon={Columns2} {...widen} aria-pressed={isTextWide} onClick={run} />}
    </div>
  );
}
