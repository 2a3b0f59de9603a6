// One parameter of a block: its field, what its value comes to, and its errors.
import { Braces, Ellipsis, RotateCcw, SlidersHorizontal, Table2 } from "lucide-react";
import { useContext, useState } from "react";
import type { ParamInfo, Setting } from "../engine/outline";
import { useModel } from "../state/model";
import { UNDECLARED } from "../text/attributes";
import { Message } from "../text/Message";
import type { Problem } from "../text/problems";
import { paramFacts, wordsOf } from "../text/valueCompletion";
import { IconButton } from "../ui/IconButton";
import { Menu } from "../ui/Menu";
import { byClass, ClassTable } from "./ClassTable";
import { useEvaluation } from "./evaluation";
import { ExpressionField, FieldContext } from "./ExpressionField";
import { LawPicker } from "./LawPicker";
import { promote } from "./promote";
import { Prose } from "./Prose";
import { Sketch } from "./Sketch";
import type { Target } from "./target";
import { useDraft } from "./useDraft";
import { useParts, withPart } from "./useParts";
import { WordControl } from "./WordControl";

interface Props {
  target: Target;
  path: string;
  /** The block is one of a stack, in which an expression may come to another value for each. */
  isStacked: boolean;
  param: ParamInfo;
  setting: Setting | undefined;
  problems: Problem[];
}

const withoutSpaces = (text: string) => text.replace(/\s/g, "");

export function Parameter({ target, path, isStacked, param, setting, problems }: Props) {
  const { isReadOnly } = useContext(FieldContext);
  const draft = useDraft(setting?.text ?? "", (text, gesture) =>
    target.set(param.name, text.trim() ? text : null, gesture),
  );
  const fallback = param.default === null || param.default === "none" ? "" : param.default;
  const effective = draft.text || fallback;
  const site = { block: path, param: param.name };
  const mayDiffer =
    isStacked &&
    setting !== undefined &&
    param.type !== UNDECLARED &&
    withoutSpaces(setting.text) !== withoutSpaces(setting.value ?? "");
  const evaluation = useEvaluation(
    (param.takes_distribution && effective) || mayDiffer ? draft.text || "none" : null,
    site,
  );
  const { parts, typeParts, replaceParts } = useParts(draft, evaluation);
  const isParameter = useModel(({ outline }) => outline?.sheet.params.some(({ name }) => name === draft.text.trim()));

  // A list or a switch stands in only for a plain word, and never takes the place of a field that is in use.
  const [wantsField, setWantsField] = useState(false);
  const [hasFocus, setFocus] = useState(false);
  const words = wordsOf(param);
  const showsWords = words.length > 0 && !wantsField && !hasFocus && (!draft.text || words.includes(draft.text));

  const isTable = parts?.call === null && param.takes_classes;
  const call = parts?.call ? parts : null;
  const law = evaluation?.kind === "distribution" ? evaluation.law : undefined;
  const meanIndex = call?.items.findIndex(({ label }) => label === "mean") ?? -1;
  const isNumber = evaluation
    ? evaluation.kind === "number"
    : Boolean(effective) && /^(number|whole|any)$/.test(param.type);
  const owner = target.path === "" ? "model" : "galaxy";
  const promoteArgument = (index: number) => call && promote(target, param, site, effective, { parts: call, index });
  const known = mayDiffer ? evaluation : setting;
  const comesTo = known?.text === draft.text && !law && !parts ? known.value : null;

  const items = [
    (isNumber || meanIndex >= 0) &&
      !isParameter && {
        label: `Make ${isNumber ? "this" : "the mean"} a parameter of the ${owner}`,
        icon: SlidersHorizontal,
        run: () =>
          draft.settle().then(() => (isNumber ? promote(target, param, site, effective) : promoteArgument(meanIndex))),
      },
    param.takes_classes &&
      !isTable &&
      evaluation?.kind !== "list" && {
        label: "Give a value for each class",
        icon: Table2,
        run: () => replaceParts(byClass(effective || "1")),
      },
    showsWords && { label: "Write an expression", icon: Braces, run: () => setWantsField(true) },
  ];

  return (
    <div className={`inspector-setting ${draft.text ? "set" : ""}`} role="group" aria-label={`Parameter ${param.name}`}>
      <div className="setting-row">
        <span className="setting-name">{param.name}</span>
        {showsWords ? (
          <WordControl param={param} draft={draft} />
        ) : (
          <div onFocus={() => setFocus(true)} onBlur={() => (setFocus(false), setWantsField(!document.hasFocus()))}>
            <ExpressionField
              label={param.name}
              param={param}
              draft={draft}
              placeholder={param.default ?? "required"}
              isFaulty={problems.some(({ severity }) => severity === "error")}
              takesFocus={wantsField}
            />
          </div>
        )}
        {!isReadOnly && (
          <span className="row-buttons">
            {param.takes_distribution && !isTable && (
              <LawPicker label={param.name} text={effective} site={site} onPick={draft.replace} />
            )}
            {draft.text && param.default !== null && (
              <IconButton
                icon={RotateCcw}
                label={`Reset ${param.name} to its default`}
                onClick={() => draft.replace("")}
              />
            )}
            {items.some(Boolean) && <Menu label={`More for ${param.name}`} icon={Ellipsis} items={items} />}
          </span>
        )}
      </div>
      <p className="setting-doc">
        {comesTo && withoutSpaces(comesTo) !== withoutSpaces(draft.text) && (
          <output title={comesTo}>
            = {comesTo} {mayDiffer && <span className="faint">for {path}</span>}
          </output>
        )}
        <Prose text={param.doc} /> {param.type !== UNDECLARED && <span>{paramFacts(param).join(" · ")}</span>}
      </p>
      {problems.map((problem, index) => (
        <Message key={index} problem={problem} />
      ))}
      {call &&
        draft.text &&
        call.items.map(({ label, text }, index) => (
          <div className="setting-row argument" key={index}>
            <span className="setting-name">{label}</span>
            <ExpressionField
              label={`${label} of ${param.name}`}
              draft={{ ...draft, text, type: (typed) => typeParts(withPart(call, index, { text: typed })) }}
            />
            {!isReadOnly && !/^[[']/.test(text) && (
              <IconButton
                icon={SlidersHorizontal}
                label={`Make ${label} a parameter of the ${owner}`}
                onClick={() => draft.settle().then(() => promoteArgument(index))}
              />
            )}
          </div>
        ))}
      {law && <Sketch law={law} isStale={evaluation?.text !== (draft.text || "none")} />}
      {isTable && <ClassTable {...{ param, site, parts, draft, typeParts, replaceParts }} />}
    </div>
  );
}
