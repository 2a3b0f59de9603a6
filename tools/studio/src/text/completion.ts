// Completion in a model's text, from what the engine says of its language and of the model.
import { type Completion, type CompletionContext, type CompletionResult, snippet } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import type { ClassInfo, ParamInfo, PortInfo } from "../engine/outline";
import { folderOf } from "../files/names";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { OF_ACTIONS, OF_BLOCKS, OF_CHANGES, OF_MACHINES, OF_TRANSITIONS, OF_UNIVERSES } from "./attributes";
import { isInComment, isSheet, type Tag, tagAt, type TagPlace, tagsAround, tagsOfSheet } from "./tags";
import { completeValue, describeParam, INDEX, paramNames, wordsOf } from "./valueCompletion";

/** The attributes that hold names or prose, where a function would be of no use. */
const LITERAL = /^(name|doc|var|group|family|symbol|role|choices|type|range|format_version)$/;

/** In a machine: the attributes that name other elements. */
const NAMING = new Map([
  ["start", "state"],
  ["goto", "state"],
  ["input", "input"],
  ["send", "output"],
]);
const DESCRIBED = new Map([
  ["universe", OF_UNIVERSES],
  ["change", OF_CHANGES],
  ["machine", Object.values(OF_MACHINES)],
  ["state", Object.values(OF_ACTIONS)],
  ["on", Object.values({ ...OF_TRANSITIONS, ...OF_ACTIONS })],
]);

const classNamed = (name: string | undefined): ClassInfo | undefined => useModel.getState().classes.get(name ?? "");
/** The attributes of an element that are described. */
export function paramsOfTag({ name, attributes }: Tag): ParamInfo[] {
  if (name === "star") return [...(classNamed(attributes.get("class"))?.params ?? []), ...OF_BLOCKS];
  const standsFor = formOf(name)?.class;
  return (standsFor ? classNamed(standsFor)?.params : DESCRIBED.get(name)) ?? [];
}

export const formOf = (name: string) => useModel.getState().vocabulary?.elements.find((form) => form.name === name);
const named = (tags: Tag[], name: string) => tags.filter((tag) => tag.name === name && tag.attributes.has("name"));

/** The blocks that a wire there can name, with their classes. The outline knows what loops make. */
export function blocksAt(state: EditorState, position: number): Map<string, ClassInfo | undefined> {
  const blocks = new Map<string, ClassInfo | undefined>();
  for (const { name: element, attributes } of tagsOfSheet(state, position)) {
    const [name, className] = [attributes.get("name"), formOf(element)?.class];
    if (name === undefined || (element !== "star" && !className)) continue;
    const isArray = attributes.has("count") || name.includes("{");
    blocks.set(isArray ? `${name.split("[")[0]}[*]` : name, classNamed(className ?? attributes.get("class")));
  }
  const sheet = useModel.getState().outline?.sheet;
  const around = tagsAround(state, position).find(isSheet);
  if (
    sheet &&
    around?.name === sheet.kind &&
    (sheet.kind === "universe" || around.attributes.get("name") === sheet.name)
  )
    for (const { name, kind, paths, class: className } of sheet.blocks)
      if (kind === "block" && paths.length === 1 && !blocks.has(`${name}[*]`))
        blocks.set(name, classNamed(className ?? ""));
  return blocks;
}

export function classOfBlock(blocks: ReturnType<typeof blocksAt>, name: string): ClassInfo | undefined {
  return blocks.get(name) ?? blocks.get(`${name.split("[")[0]}[*]`);
}

/** The parameters and variables that an attribute there may use. */
export function namesAt(state: EditorState, tag: TagPlace): Completion[] {
  const around = tagsAround(state, tag.from);
  const galaxy = around.find(isSheet);
  const known = galaxy?.name !== "universe" ? (classNamed(galaxy?.attributes.get("name"))?.params ?? []) : [];
  const tags = tagsOfSheet(state, tag.from);
  const written = [...named(tags, "param"), ...named(tags, "var")].map(({ attributes }) => ({
    label: attributes.get("name") ?? "",
    detail: attributes.get("value"),
    info: attributes.get("doc"),
    boost: 2,
  }));
  const variables = around.flatMap(({ attributes }) => attributes.get("var") ?? []);
  return [
    ...written,
    ...paramNames(known.filter(({ name }) => !written.some(({ label }) => label === name))),
    ...variables.map((label) => ({ label, detail: "loop variable", boost: 2 })),
    ...(tag.attributes.has("count") && tag.value?.attribute !== "count" ? [INDEX] : []),
  ];
}

function completeElement({ state, pos }: CompletionContext, tag: TagPlace | null): CompletionResult {
  const parent = tagsAround(state, tag?.from ?? pos)[0]?.name;
  const forms = (useModel.getState().vocabulary?.elements ?? []).filter(({ parents }) =>
    parent ? parents.includes(parent) : parents.length === 0,
  );
  const holdsOthers = (name: string) =>
    name !== "star" && useModel.getState().vocabulary?.elements.some(({ parents }) => parents.includes(name));
  const options = forms.map(({ name, doc, required }, index): Completion => {
    const opening = `${tag ? "" : "<"}${name}${required.map((attribute) => ` ${attribute}="\${}"`).join("")}`;
    const whole = holdsOthers(name) ? `${opening}>\n\t\${}\n</${name}>` : `${opening}\${}/>`;
    const isNew = !tag || (!tag.isClosed && !tag.attributes.size);
    return {
      label: name,
      detail: doc,
      apply: isNew ? snippet(whole) : name,
      boost: -index,
      type: isNew && required[0] === "from" ? "opener" : undefined,
    };
  });
  return { from: tag ? tag.from + 1 : pos, options };
}

function completeAttribute({ state, pos }: CompletionContext, tag: TagPlace, typed: string): CompletionResult {
  const form = formOf(tag.name);
  const params = paramsOfTag(tag);
  const hasValue = /^[\w-]*\s*=/.test(state.sliceDoc(pos, pos + 80));
  const option = (label: string, boost: number, more: Partial<Completion> = {}): Completion => ({
    label,
    boost,
    ...(hasValue ? {} : { apply: snippet(`${label}="\${}"\${}`), type: "opener" }),
    ...more,
  });
  const options = [
    ...(form?.required ?? []).map((name) => option(name, 90, { detail: "required" })),
    ...params.map((param, index) =>
      option(param.name, (param.default === null ? 80 : 40) - index, {
        detail: param.default ?? "required",
        info: describeParam(param),
      }),
    ),
    ...(form?.optional ?? [])
      .filter((name) => !params.some((param) => param.name === name))
      .map((name) => option(name, -50)),
  ];
  return { from: pos - typed.length, options: options.filter(({ label }) => !tag.attributes.has(label)) };
}

/** Outputs for `from`, and inputs for `to`. Seen from inside, a galaxy's own ports are the other way round. */
function completeEnd({ state, pos }: CompletionContext, tag: TagPlace, before: string): CompletionResult {
  const wantsInput = tag.value?.attribute === "to";
  const fitting = (known?: ClassInfo): PortInfo[] => known?.ports.filter((port) => port.is_input === wantsInput) ?? [];
  const blocks = blocksAt(state, tag.from);
  const [, owner, typed = ""] = /^(.*)\.(\w*)$/.exec(before) ?? [];
  if (owner !== undefined) {
    const ports = fitting(classOfBlock(blocks, owner));
    const options = ports.map(({ name, doc }, index) => ({ label: name, detail: doc ?? "", boost: -index }));
    return { from: pos - typed.length, options };
  }
  const own = named(tagsOfSheet(state, tag.from), wantsInput ? "output" : "input");
  const options = [
    ...[...blocks]
      .filter(([, known]) => !known || fitting(known).length > 0)
      .map(([label, known]) => ({ label, detail: known?.name })),
    ...own.map(({ name, attributes }) => ({ label: attributes.get("name") ?? "", detail: `the galaxy's ${name}` })),
  ];
  return { from: pos - before.length, options };
}

function completeMetric({ state, pos }: CompletionContext, tag: TagPlace, before: string): CompletionResult | null {
  const [, owner = "", typed = ""] = /(\w+(?:\[[^\]]*\])?)\.(\w*)$/.exec(before) ?? [];
  const metrics = classOfBlock(blocksAt(state, tag.from), owner)?.metrics;
  if (!metrics) return null;
  return {
    from: pos - typed.length,
    options: metrics.map(({ name, doc }) => ({ label: name, info: doc ?? undefined })),
  };
}

/** An <import> takes a folder too. */
function sourcesFor({ name }: Tag): string[] {
  const files = Object.keys(useProject.getState().files);
  if (name !== "import") return files;
  const classes = files.filter((file) => file.endsWith(".xml"));
  return [...new Set(classes.map((file) => folderOf(file).slice(0, -1)).filter(Boolean)), ...classes];
}

function completeInQuotes(context: CompletionContext, tag: TagPlace, attribute: string, before: string) {
  const { state, pos } = context;
  const { classes, vocabulary } = useModel.getState();
  const whole = (options: Completion[]) => ({ from: pos - before.length, options });
  const param = paramsOfTag(tag).find(({ name }) => name === attribute);
  const naming = DESCRIBED.has(tag.name) && NAMING.get(attribute);
  if (naming) {
    // The states lie within the tag that has the `start`.
    const within = attribute === "start" ? pos + state.sliceDoc(pos, pos + 2000).indexOf(">") + 1 : tag.from;
    return whole(
      named(tagsOfSheet(state, within), naming).map(({ attributes }) => ({ label: attributes.get("name") ?? "" })),
    );
  }
  if (param && !before && !context.explicit && wordsOf(param).length)
    return whole(wordsOf(param).map((label, index) => ({ label, boost: -index })));
  if (param)
    return completeValue(context, before, { param, names: namesAt(state, tag), blocks: blocksAt(state, tag.from) });
  if (attribute === "class" || (tag.name === "params" && attribute === "from")) {
    const offered = [...classes.values()].filter(({ is_offered }) => is_offered || tag.name !== "star");
    return whole(offered.map(({ name, family, doc }) => ({ label: name, detail: family, info: doc ?? undefined })));
  }
  if (tag.name === "connect" && (attribute === "from" || attribute === "to")) return completeEnd(context, tag, before);
  if (attribute === "src") return whole(sourcesFor(tag).map((label) => ({ label })));
  if (attribute === "unit") return whole((vocabulary?.units ?? []).map((label) => ({ label })));
  if (LITERAL.test(attribute)) return null;
  const names = namesAt(state, tag);
  if (tag.name !== "metric") return completeValue(context, before, { names });
  const blocks = [...blocksAt(state, tag.from)].map(([label, known]) => ({ label, detail: known?.name, boost: 3 }));
  return completeMetric(context, tag, before) ?? completeValue(context, before, { names: [...blocks, ...names] });
}

export function completeModel(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const tag = tagAt(state, pos);
  if (!tag) return explicit && !isInComment(state, pos) ? completeElement(context, null) : null;
  if (tag.value) return completeInQuotes(context, tag, tag.value.attribute, tag.value.before);
  if (/^<\w*$/.test(tag.before)) return completeElement(context, tag);
  const typed = /\s(\w*)$/.exec(tag.before)?.[1];
  // Enter after a space or an indent is to break the line, so the list waits for a letter.
  return typed || (typed === "" && explicit) ? completeAttribute(context, tag, typed) : null;
}
