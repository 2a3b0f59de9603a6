// The fields of the form for a network: one for a file, and one for any other option of `generate`.
import type { NetworkDraft, OptionInfo } from "./generation";

/** The few that stand in front have words of their own. */
const WORDS = new Map([
  ["topology", { label: "Topology", empty: "Choose or drop a file" }],
  ["matrix", { label: "Traffic matrix", empty: "None" }],
  ["nodes", { label: "Nodes and positions", empty: "None" }],
  ["gravity", { label: "Total traffic", empty: "such as 1 Gbit/s" }],
  ["gravity-nodes", { label: "Nodes with traffic, at most", empty: "" }],
  ["scale", { label: "Scale the traffic by", empty: "1" }],
  ["link-rate", { label: "Default link rate", empty: "such as 1 Gbit/s" }],
  ["link-delay", { label: "Default link delay", empty: "such as 2 ms" }],
  ["stop", { label: "Simulated time", empty: "" }],
  ["warmup", { label: "Of which warm-up", empty: "" }],
]);

const capitalised = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
export const labelOf = (option: string): string => WORDS.get(option)?.label ?? capitalised(option.replaceAll("-", " "));
export const fieldId = (option: string): string => `network-${option}`;

interface FileProps {
  role: string;
  draft: NetworkDraft;
  onChange: (draft: NetworkDraft) => void;
  onBrowse: (role: string) => void;
}

export function FileField({ role, draft, onChange, onBrowse }: FileProps) {
  function assign(name: string): void {
    // Taking another field's file swaps the two.
    const swapped = Object.entries(draft.roles).map(([other, file]) => [
      other,
      name && file === name ? draft.roles[role] : file,
    ]);
    onChange({ ...draft, roles: { ...Object.fromEntries(swapped), [role]: name } });
  }
  return (
    <div className="network-file">
      <label htmlFor={fieldId(role)}>{labelOf(role)}</label>
      <select id={fieldId(role)} value={draft.roles[role] ?? ""} onChange={({ target }) => assign(target.value)}>
        <option value="">{WORDS.get(role)?.empty ?? "None"}</option>
        {Object.keys(draft.files).map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <button type="button" aria-label={`Choose a file: ${labelOf(role)}`} onClick={() => onBrowse(role)}>
        Choose…
      </button>
    </div>
  );
}

interface OptionProps {
  option: OptionInfo;
  draft: NetworkDraft;
  /** What is used while the field is empty. */
  proposed: string | undefined;
  isFaulty: boolean;
  onChange: (draft: NetworkDraft) => void;
}

export function OptionField({
  option: { name, kind, choices, repeats, doc, placeholder },
  draft,
  proposed,
  isFaulty,
  onChange,
}: OptionProps) {
  const value = draft.values[name] ?? "";
  const set = (text: string) => onChange({ ...draft, values: { ...draft.values, [name]: text } });
  const common = { id: fieldId(name), "aria-invalid": isFaulty, "aria-description": doc };
  const text = {
    ...common,
    value,
    spellCheck: false,
    autoComplete: "off",
    placeholder: proposed ?? WORDS.get(name)?.empty ?? placeholder ?? "",
  };
  return (
    <div className="network-option" title={WORDS.has(name) ? capitalised(doc) : undefined}>
      <label htmlFor={common.id}>{labelOf(name)}</label>
      {kind === "flag" ? (
        <input
          {...common}
          type="checkbox"
          checked={value !== ""}
          onChange={({ target }) => set(target.checked ? "true" : "")}
        />
      ) : choices.length > 0 ? (
        <select {...common} value={value || choices[0]} onChange={({ target }) => set(target.value)}>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : repeats ? (
        <textarea
          {...text}
          rows={2}
          placeholder={name === "set" ? "name=value, one to a line" : "one to a line"}
          onChange={({ target }) => set(target.value)}
        />
      ) : (
        <input {...text} onChange={({ target }) => set(target.value)} />
      )}
      {!WORDS.has(name) && <small className="faint">{capitalised(doc)}</small>}
    </div>
  );
}
