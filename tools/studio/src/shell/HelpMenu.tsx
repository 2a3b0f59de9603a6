// Help: the first steps, and the list of commands.
import { CircleHelp, Footprints, Keyboard, Scale } from "lucide-react";
import { useAction } from "../ui/actions";
import { Dialog } from "../ui/Dialog";
import { showKeys } from "../ui/keys";
import { Menu } from "../ui/Menu";
import { ask } from "../ui/questions";
import { showCommands } from "./CommandList";

function FirstSteps({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="First steps" width={540} onClose={onClose}>
      <ol className="first-steps">
        <li>
          <b>Draw.</b> Drag blocks from the left onto the diagram: one that makes jobs, some that serve them, and one
          where they end. Drag from a block's output to the next block's input to lay a wire.
        </li>
        <li>
          <b>Set.</b> Select a block to see its parameters. Values have units, and may be random: <code>2min</code>,{" "}
          <code>exponential(1s)</code>. With nothing selected you see the model's own, such as when it stops.
        </li>
        <li>
          <b>Run.</b> The diagram takes the colours of its load, and the answers appear beneath it. The ± is the 95%
          confidence interval: a longer run narrows it.
        </li>
        <li>
          <b>Look inside.</b> Some blocks are diagrams themselves, of blocks in a galaxy or of states in a machine.
          Double-click one to go in, and press Esc to come back.
        </li>
        <li>
          <b>Keep.</b> This browser keeps every change, and {showKeys("Mod+Z")} undoes any. To hand a model in or take
          it elsewhere, use File, Save to disk, or Share.
        </li>
      </ol>
      <p className="faint">The XML is the same model as text. Change either, and the other follows.</p>
    </Dialog>
  );
}

const showFirstSteps = () => ask((answer) => <FirstSteps onClose={() => answer(null)} />);

const showLicences = () =>
  ask((answer) => (
    <Dialog title="Licences" width={720} onClose={() => answer(null)}>
      <pre className="licences" tabIndex={0}>
        {document.getElementById("licences")?.textContent}
      </pre>
    </Dialog>
  ));

export function HelpMenu() {
  const steps = { label: "First steps", keys: "F1", run: showFirstSteps };
  const commands = { label: "Commands and shortcuts", keys: "Mod+K", run: showCommands };
  useAction({ id: "help.steps", ...steps });
  useAction({ id: "help.commands", ...commands, keys: [commands.keys, "?"] });
  const items = [
    { ...steps, icon: Footprints },
    { ...commands, icon: Keyboard },
    { label: "Licences", icon: Scale, run: showLicences },
  ];
  return <Menu label="Help" icon={CircleHelp} items={items} />;
}
