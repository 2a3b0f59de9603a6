// One form from a topology and its traffic to a network. The engine tries each draft, so its word is there before Open.
import { useEffect, useState } from "react";
import { flushSync } from "react-dom";
import type { Files } from "../engine/request";
import { openAsNew } from "../files/keeping";
import { baseOf } from "../files/names";
import { droppedFiles, type GivenFile, pickFiles, readFiles } from "../files/reading";
import { tellingFailure } from "../files/refusal";
import { NETWORKS } from "../gallery/catalogue";
import { Dialog } from "../ui/Dialog";
import { fieldId, FileField, OptionField } from "./fields";
import {
  type NetworkDraft,
  generate,
  type Generation,
  hasTopology,
  hasTraffic,
  type OptionInfo,
  optionsOfGenerate,
  projectOf,
} from "./generation";
import "./NetworkForm.css";
import { proposeRoles, type Roles } from "./roles";
import { Summary } from "./Summary";

const FILES = ["topology", "matrix", "nodes"];
const GRAVITY = ["gravity", "gravity-nodes"];
const FRONT = ["link-rate", "link-delay", "stop", "warmup"];
/** No option, but the argument in place of a file. */
const FABRIC: OptionInfo = {
  name: "fabric",
  kind: "text",
  placeholder: "fattree(k: 4, rate: 1Gbit/s, delay: 5us)",
  repeats: false,
  choices: [],
  doc: "in place of a topology: fattree(k, rate, delay) or leafspine(leaves, spines, hosts, rate, delay), with names",
};
/** Milliseconds without a change, after which the engine is asked. */
const CALM = 250;

function draftOf(files: Files): NetworkDraft {
  const example = NETWORKS.find((entry) => JSON.stringify(entry.files) === JSON.stringify(files));
  return { name: example ? baseOf(example.key.slice(0, -1)) : "", files, roles: proposeRoles(files), values: {} };
}

/** A lone file that was chosen for a `role` gets that. */
function withFiles(draft: NetworkDraft, brought: Files, role?: string): NetworkDraft {
  const [only, ...more] = Object.keys(brought);
  if (only === undefined) return draft;
  const assign = (roles: Roles) => (role && !more.length ? { ...roles, [role]: only } : proposeRoles(brought, roles));
  const roles = assign(draft.roles);
  // An example's matrix would not fit another topology.
  if (draft.name && Object.hasOwn(brought, roles.topology ?? "")) return { ...draftOf(brought), roles: assign({}) };
  return { ...draft, files: { ...draft.files, ...brought }, roles };
}

function bring(
  given: Promise<GivenFile[]>,
  change: (how: (draft: NetworkDraft) => NetworkDraft) => void,
  role?: string,
) {
  return tellingFailure(async () => {
    const files = await readFiles(await given);
    change((draft) => withFiles(draft, files, role));
  });
}

/** The last one stays until the next is there. */
function useGeneration(draft: NetworkDraft): Generation | null {
  const [generation, setGeneration] = useState<Generation | null>(null);
  useEffect(() => {
    if (!hasTopology(draft)) return;
    const asking = new AbortController();
    const ask = () => generate(draft, asking.signal).then((made) => asking.signal.aborted || setGeneration(made));
    const timer = setTimeout(ask, CALM);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [draft]);
  return hasTopology(draft) ? generation : null;
}

export function NetworkForm({ files, onClose }: { files: Files; onClose: () => void }) {
  const [draft, setDraft] = useState(() => draftOf(files));
  const [options, setOptions] = useState<OptionInfo[]>([]);
  const [showsMore, setShowsMore] = useState(false);
  const [toOpen, setToOpen] = useState<NetworkDraft | null>(null);
  const generation = useGeneration(draft);
  const isCurrent = generation?.draft === draft;
  useEffect(() => void optionsOfGenerate().then((known) => setOptions([FABRIC, ...known])), []);

  // Open may be pressed before the engine has answered.
  useEffect(() => {
    if (generation?.draft !== toOpen || !generation.answer.result) return;
    onClose();
    void openAsNew(projectOf(generation));
  }, [generation, toOpen, onClose]);

  useEffect(() => {
    const take = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      void bring(droppedFiles(event.dataTransfer), setDraft);
    };
    document.addEventListener("drop", take);
    return () => document.removeEventListener("drop", take);
  }, []);

  const front = [...FRONT, ...(hasTraffic(draft) ? ["scale"] : GRAVITY)];
  const more = options.map(({ name }) => name).filter((name) => ![...FILES, ...GRAVITY, ...front].includes(name));

  function fieldOf(name: string) {
    const option = options.find((known) => known.name === name);
    const shared = { draft, onChange: setDraft };
    if (FILES.includes(name) || option?.kind === "path")
      return (
        <FileField key={name} role={name} {...shared} onBrowse={(role) => bring(pickFiles("files"), setDraft, role)} />
      );
    const isFaulty = !!generation?.answer.diagnostics.some((said) => said.option === name && said.severity === "error");
    return (
      option && (
        <OptionField key={name} option={option} {...shared} proposed={generation?.proposed[name]} isFaulty={isFaulty} />
      )
    );
  }

  function visit(option: string): void {
    flushSync(() => setShowsMore(showsMore || more.includes(option)));
    document.getElementById(fieldId(option))?.focus();
  }

  const canOpen = hasTopology(draft) && (!isCurrent || generation.answer.result !== null);
  const footer = (
    <>
      <div className="network-summary" role="status" aria-label="Summary" aria-busy={canOpen && !isCurrent}>
        {generation ? (
          <Summary generation={generation} offered={[...FILES, ...front, ...more]} onOption={visit} />
        ) : (
          <span className="faint">{canOpen ? "Generating…" : "Start with a topology, or with an example."}</span>
        )}
      </div>
      <button type="button" onClick={onClose}>
        Cancel
      </button>
      <button type="submit" className="primary" disabled={!canOpen}>
        {toOpen === draft && !isCurrent ? "Generating…" : "Open the network"}
      </button>
    </>
  );
  return (
    <Dialog title="New network" width={660} onClose={onClose} onSubmit={() => setToOpen(draft)} footer={footer}>
      <p className="faint">
        Drop files here. A topology is a table of links (from, to, rate, delay), GraphML, GML or node-link JSON, or a
        file of SNDlib, REPETITA, Rocketfuel or ns-3.
      </p>
      <div className="network-examples" role="group" aria-label="Examples">
        <span>Or take an example</span>
        {NETWORKS.map(({ key, title, files: own }) => (
          <button
            key={key}
            type="button"
            aria-pressed={key.endsWith(`/${draft.name}/`)}
            onClick={() => setDraft(draftOf(own))}
          >
            {title}
          </button>
        ))}
      </div>
      {FILES.map(fieldOf)}
      <div className="network-options">{front.map(fieldOf)}</div>
      <details
        className="network-more"
        open={showsMore}
        onToggle={({ currentTarget }) => setShowsMore(currentTarget.open)}
      >
        <summary>More options</summary>
        {more.map(fieldOf)}
      </details>
    </Dialog>
  );
}
