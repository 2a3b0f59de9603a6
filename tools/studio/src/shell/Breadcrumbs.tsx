// The galaxies that have been entered, and the ways back up.
import { ChevronRight, CornerLeftUp } from "lucide-react";
import { useRef } from "react";
import { notify, useNotices, dismiss } from "../state/notices";
import { closeProject } from "../state/project";
import { leaveTo, select, useView } from "../state/view";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { useModelName } from "./title";

export function Breadcrumbs() {
  const trail = useView((view) => view.trail);
  const name = useModelName();
  const warning = useRef(0);
  const goUp = () => leaveTo(trail.length - 1);
  const escape = () => {
    const { blocks, wires } = useView.getState().selection;
    if (blocks.length + wires.length > 0) return select({});
    if (trail.length > 0) return goUp();
    // One Escape too many should not close a model in the middle of a run.
    if (!useNotices.getState().notices.some(({ id }) => id === warning.current))
      return (warning.current = notify("Press Esc again for the gallery."));
    dismiss(warning.current);
    closeProject();
  };
  useAction({
    id: "view.escape",
    label: "Select nothing, or go up a level",
    keys: "Escape",
    run: escape,
    yields: true,
  });
  if (trail.length === 0) return null;
  const labels = [
    name,
    ...trail.map((path, depth) =>
      path.startsWith(`${trail[depth - 1]}.`) ? path.slice((trail[depth - 1] ?? "").length + 1) : path,
    ),
  ];
  return (
    <nav className="breadcrumbs" aria-label="Levels">
      <IconButton icon={CornerLeftUp} label="Up a level" keys="Escape" onClick={goUp} />
      {labels.map((label, depth) => (
        <span key={depth}>
          {depth > 0 && <ChevronRight aria-hidden />}
          <button
            className="quiet"
            aria-current={depth === trail.length ? "location" : undefined}
            onClick={() => leaveTo(depth)}
          >
            {label}
          </button>
        </span>
      ))}
    </nav>
  );
}
