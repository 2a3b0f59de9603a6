// The universe's parameters, as controls that rerun the model.
import { Undo2 } from "lucide-react";
import { useEffect, useState } from "react";
import type { SheetParam } from "../engine/outline";
import { useAnswers } from "../state/answers";
import { IconButton } from "../ui/IconButton";
import { useTakesFractions } from "./fractions";
import { keepOverrides, override, overridesIn, resetOverrides } from "./overrides";
import { type Scale, scaleOf } from "./scale";
import { readWritten, write } from "./written";

interface ControlProps {
  name: string;
  text: string;
  onChange: (text: string) => void;
}

function TypedValue({ name, text, onChange }: ControlProps) {
  const [typed, setTyped] = useState(text);
  useEffect(() => setTyped(text), [text]);
  const commit = () => {
    if (typed !== text) onChange(typed.trim());
    if (!typed.trim()) setTyped(text);
  };
  return (
    <input
      aria-label={`Value of ${name}`}
      value={typed}
      spellCheck={false}
      autoCapitalize="off"
      onChange={({ target }) => setTyped(target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setTyped(text))}
    />
  );
}

function Slider({ name, text, onChange, scale }: ControlProps & { scale: Scale }) {
  const written = readWritten(text);
  const value = written?.suffix === scale.suffix ? written.number : scale.value;
  return (
    <input
      type="range"
      aria-label={name}
      aria-valuetext={text}
      min={scale.low}
      max={scale.high}
      step={scale.step}
      value={value}
      onChange={({ target }) => onChange(write(target.valueAsNumber, scale.suffix))}
    />
  );
}

function Parameter({ param, overriding }: { param: SheetParam; overriding: string | undefined }) {
  const { name, choices } = param;
  const own = param.default ?? "";
  const valued = { info: param, text: own, number: param.number };
  const scale = scaleOf({ ...valued, takesFractions: useTakesFractions(name, valued) });
  const text = overriding ?? own;
  const onChange = (typed: string) => {
    // A bare number is meant in the unit that the slider shows.
    const full = scale && readWritten(typed)?.suffix === "" ? typed + scale.suffix : typed;
    override(name, full === own || !full ? null : full);
  };
  return (
    <div className={overriding === undefined ? "slider-row" : "slider-row overridden"}>
      <span title={param.doc ?? name}>{name}</span>
      {overriding !== undefined && (
        <IconButton icon={Undo2} label={`Reset ${name} to ${own}`} onClick={() => override(name, null)} />
      )}
      {choices ? (
        <select aria-label={name} value={text} onChange={({ target }) => onChange(target.value)}>
          {[...new Set([...choices, text])].map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : /^(true|false)$/.test(text) && /^(true|false)$/.test(own) ? (
        <input
          type="checkbox"
          aria-label={name}
          checked={text === "true"}
          onChange={({ target }) => onChange(String(target.checked))}
        />
      ) : (
        <TypedValue {...{ name, text, onChange }} />
      )}
      {scale && <Slider {...{ name, text, onChange, scale }} />}
    </div>
  );
}

export function Sliders({ params }: { params: readonly SheetParam[] }) {
  const overrides = overridesIn(useAnswers(({ sets }) => sets));
  return (
    <div role="group" aria-label="Sliders" className="answers-side sliders">
      <header>
        <span className="faint">{overrides.size ? "Only tried" : "Try other values"}</span>
        {overrides.size > 0 && (
          <>
            <button type="button" title="Write these values into the model" onClick={() => void keepOverrides()}>
              Keep
            </button>
            <button type="button" title="Go back to the model's values" onClick={resetOverrides}>
              Reset
            </button>
          </>
        )}
      </header>
      {params.map((param) => (
        <Parameter key={param.name} param={param} overriding={overrides.get(param.name)} />
      ))}
    </div>
  );
}
