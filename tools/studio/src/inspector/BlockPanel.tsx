// The panel of one block.
import { CodeXml, CornerDownRight, Layers } from "lucide-react";
import { BlockAnswers } from "../answers/BlockAnswers";
import type { ParamInfo, PortInfo, SheetBlock } from "../engine/outline";
import { useModel } from "../state/model";
import { enter, meantOf, reveal, select, useView } from "../state/view";
import { spanHolds } from "../text/bytes";
import { Message } from "../text/Message";
import { concerns, type Problem, useProblems } from "../text/problems";
import { IconButton } from "../ui/IconButton";
import { OF_BLOCKS, unknownParam } from "../text/attributes";
import { ParameterList } from "./ParameterList";
import { Prose } from "./Prose";
import type { Target } from "./target";
import { TextField } from "./TextField";

const ORIGINS = {
  count: "This is an array. A change here applies to all of its blocks.",
  for: "A loop makes this block. A change here applies to all that it makes.",
  if: "This block is there only while its condition holds.",
};

function isAbout({ file, line, column, code, message }: Problem, block: SheetBlock, param: ParamInfo): boolean {
  const source = block.settings.find(({ name }) => name === param.name)?.source;
  if (source) return file !== null && line !== null && column !== null && spanHolds(source, file, [line, column]);
  return code === "missing-parameter" && message.includes(`'${param.name}'`);
}

function Ports({ ports }: { ports: PortInfo[] }) {
  return (
    <section>
      <h3>Ports</h3>
      <dl className="ports">
        {ports.map(({ name, doc, is_input, is_bus, optional }) => (
          <div key={`${is_input} ${name}`}>
            <dt>{name}</dt>
            <dd>
              <Prose text={doc} />{" "}
              <span>
                {[is_input ? "input" : "output", is_bus && "bus", optional && "optional"].filter(Boolean).join(" · ")}
              </span>
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

/** The blocks that it names in its settings, and those that name it. */
function References({ block }: { block: SheetBlock }) {
  const blocks = useModel(({ outline }) => outline?.sheet.blocks) ?? [];
  const users = blocks.filter(({ refers_to }) => refers_to.includes(block.name)).map(({ name }) => name);
  return Object.entries({ Uses: block.refers_to, "Used by": users }).map(
    ([lead, names]) =>
      names.length > 0 && (
        <p key={lead} className="inspector-references">
          <span className="faint">{lead}</span>
          {names.map((name) => (
            <button key={name} type="button" className="link" onClick={() => select({ blocks: [name] })}>
              {name}
            </button>
          ))}
        </p>
      ),
  );
}

export function BlockPanel({ target, block }: { target: Target; block: SheetBlock }) {
  const known = useModel(({ classes }) => classes.get(block.class ?? ""));
  const selection = useView((view) => view.selection);
  const paths = meantOf(block.paths, selection);
  const problems = useProblems().filter((problem) => concerns(problem, { ...block, paths }));
  const declared = new Set([...(known?.params ?? []), ...OF_BLOCKS].map(({ name }) => name)).add("doc");
  const params = [
    ...(known?.params ?? []),
    ...block.settings.filter(({ name }) => !declared.has(name)).map(({ name }) => unknownParam(name)),
  ];
  const problemsOf = (param: ParamInfo) => problems.filter((problem) => isAbout(problem, block, param));
  const placed = new Set([...params, ...OF_BLOCKS].flatMap(problemsOf));
  const [path = ""] = paths;
  const rename = async (name: string | null) =>
    name && target.change((old = "") => [{ edit: "rename", block: old, name: name.trim() }]);

  return (
    <>
      <section>
        <header>
          {block.made_by === "for" ? (
            <h2>{paths.length === 1 && block.paths.length > 1 ? path : block.name}</h2>
          ) : (
            <TextField
              label="Name"
              className="inspector-name"
              value={block.made_by === "count" ? block.name.replace(/\[.*/, "") : block.name}
              apply={rename}
            />
          )}
          {block.made_by === "count" && paths.length === 1 && <span className="faint">{/\[.*/.exec(block.name)}</span>}
          <span className="inspector-class">{block.class ?? block.kind}</span>
          {known && known.kind !== "star" && path && (
            <IconButton icon={CornerDownRight} label="Look inside" onClick={() => enter(path)} />
          )}
          <IconButton icon={CodeXml} label="Show in the text" onClick={() => reveal(block.source)} />
        </header>
        <p className="faint">
          <Prose text={block.kind === "block" ? known?.doc : block.doc} />
        </p>
        {block.kind === "block" && (
          <TextField
            label="Description"
            placeholder="Add a note"
            isProse
            value={block.settings.find(({ name }) => name === "doc")?.text ?? ""}
            apply={(text, gesture) => target.set("doc", text, gesture)}
          />
        )}
        <References block={block} />
        {block.made_by && (
          <p className="inspector-note">
            <Layers aria-hidden />
            <span>
              {ORIGINS[block.made_by]}{" "}
              <button type="button" className="link" onClick={() => reveal(block.source)}>
                Show its source
              </button>
            </span>
          </p>
        )}
        {problems.map((problem, index) => !placed.has(problem) && <Message key={index} problem={problem} />)}
      </section>
      {block.kind === "block" && (
        <ParameterList
          target={target}
          block={block}
          path={path}
          params={params}
          common={OF_BLOCKS}
          problemsOf={problemsOf}
        />
      )}
      {block.kind === "block" && (
        <section>
          <BlockAnswers paths={paths} />
        </section>
      )}
      {known && known.ports.length > 0 && <Ports ports={known.ports} />}
    </>
  );
}
