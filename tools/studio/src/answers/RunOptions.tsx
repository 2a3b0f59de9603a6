// The options of a run, in a small panel under their button.
import { Settings2 } from "lucide-react";
import { useEffect, useId, useRef, useState } from "react";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { likeliest } from "./blocks";
import { useCatalog } from "./catalog";
import { choicesOf } from "./choices";
import { Field, TextField } from "./Field";
import { Picker } from "./Picker";
import { METHODS, USUAL, useSettings } from "./settings";
import { useUniverse } from "./universe";

const WIDTH = 290;

function Watched() {
  const watch = useSettings((settings) => settings.watch);
  const { entries } = useCatalog(true);
  const usual = likeliest(entries)?.path;
  useEffect(() => void (!watch && usual && useSettings.setState({ watch: usual })), [watch, usual]);
  return (
    <Field label="of">
      <Picker
        label="Metric to watch"
        choices={choicesOf(entries)}
        value={watch}
        onChange={(path) => useSettings.setState({ watch: path })}
      />
    </Field>
  );
}

function Fields() {
  const settings = useSettings();
  const written = useUniverse(({ universe }) => universe?.attributes);
  const field = (name: keyof typeof USUAL, label: string, placeholder: string, title: string) => (
    <TextField
      {...{ label, placeholder, title }}
      value={settings[name]}
      onChange={(text) => useSettings.setState({ [name]: text })}
    />
  );
  return (
    <>
      <Field label="Method">
        <Picker
          label="Method"
          choices={METHODS}
          value={settings.method}
          onChange={(method) => useSettings.setState({ method })}
        />
      </Field>
      {field("stop", "Stop", written?.stop ?? "such as 1h", "How long to simulate")}
      {field("warmup", "Warm-up", written?.warmup ?? "0s", "How much of that to leave out of the statistics, or auto")}
      {settings.method === "simulation" && (
        <>
          {field("seed", "Seed", written?.seed ?? "1", "Another seed gives other random numbers")}
          {field("replications", "Replications", "1", "How many independent runs to pool")}
          {field("precision", "Precision", "such as 1%", "Adds replications until an interval is this narrow")}
          {settings.precision.trim() && <Watched />}
          {field("percentiles", "Percentiles", "such as 99.9, 99.99", "Further percentiles of each wait and delay")}
        </>
      )}
    </>
  );
}

export function RunOptions({ onRun }: { onRun: () => void }) {
  const id = useId();
  const panel = useRef<HTMLFormElement>(null);
  const [place, setPlace] = useState({ top: 0, left: 0 });
  const [isOpen, setOpen] = useState(false);
  const close = () => panel.current?.hidePopover();
  useAction({ id: "close-run-options", label: "Close the run options", keys: "Escape", run: close, enabled: isOpen });
  const isChanged = useSettings((settings) => JSON.stringify({ ...settings, watch: "" }) !== JSON.stringify(USUAL));
  return (
    <>
      <IconButton
        icon={Settings2}
        label="Run options"
        className={isChanged ? "has-changes" : ""}
        popoverTarget={id}
        onClick={({ currentTarget }) => {
          const { bottom, right } = currentTarget.getBoundingClientRect();
          setPlace({ top: bottom + 6, left: Math.max(8, right - WIDTH) });
        }}
      />
      <form
        ref={panel}
        id={id}
        popover="auto"
        aria-label="Run options"
        className="run-options"
        style={{ ...place, width: WIDTH }}
        onToggle={({ newState }) => setOpen(newState === "open")}
        onSubmit={(event) => {
          event.preventDefault();
          close();
          onRun();
        }}
      >
        {isOpen && <Fields />}
        <footer>
          <button type="button" className="quiet" disabled={!isChanged} onClick={() => useSettings.setState(USUAL)}>
            As in the model
          </button>
          <button>Run with these</button>
        </footer>
      </form>
    </>
  );
}
