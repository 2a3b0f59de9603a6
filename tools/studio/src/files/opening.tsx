// Decides what becomes of the files and links that the user brings.
import { useUniverse } from "../answers/universe";
import { openBroughtLesson } from "../course/session";
import type { Files } from "../engine/request";
import { offerNetwork } from "../map/NewNetwork";
import { edit } from "../state/model";
import { notify } from "../state/notices";
import { changeProject, isSameContent, newId, type Project, useProject } from "../state/project";
import { Dialog } from "../ui/Dialog";
import { ask, askChoice, askText } from "../ui/questions";
import { openImported } from "./importing";
import { openAsNew } from "./keeping";
import { describe, isLesson, isLibrary, kindOf } from "./kinds";
import { isLink, readLink } from "./link";
import { baseOf, commonFolder, folderOf, freeName, tidyPath } from "./names";
import { type GivenFile, pickFiles, readFiles } from "./reading";
import { Refusal, tellingFailure } from "./refusal";

function askForMain(files: Files, universes: string[]): Promise<string | null> {
  return ask((answer) => (
    <Dialog title="Which model?" onClose={() => answer(null)}>
      <p>These files hold several. The others come along as files.</p>
      <div className="dialog-choices">
        {universes.map((main, index) => (
          <button key={main} data-autofocus={index === 0 || undefined} onClick={() => answer(main)}>
            <b>{main}</b>
            <span className="faint">{describe({ files, main }).doc}</span>
          </button>
        ))}
      </div>
    </Dialog>
  ));
}

const listed = (names: string[]): string =>
  names.length > 3 ? `${names.length} files` : new Intl.ListFormat("en-GB").format(names);

/** The files go beside the main file, where the model looks for them. Resolves to whether any were added. */
async function join(brought: Files, gesture: string | null = null): Promise<boolean> {
  const { id, main, files: present } = useProject.getState();
  const all = Object.entries(brought).map(([given, content]) => ({ content, name: folderOf(main) + given }));
  const fresh = all.filter(({ name, content }) => !isSameContent(present[name], content));
  if (fresh.length === 0) return (notify(`The model already has ${listed(Object.keys(brought))}.`), false);
  const clashes = fresh.map(({ name }) => name).filter((name) => Object.hasOwn(present, name));
  const question = `The model already has ${listed(clashes)}, with other contents.`;
  const choice = clashes.length > 0 ? await askChoice("Replace?", question, ["Replace", "Keep both"]) : "Replace";
  const now = useProject.getState();
  if (choice === null || now.id !== id) return false;
  const files = new Map(Object.entries(now.files));
  const added = fresh.map(({ content, name: wanted }) => {
    const name = choice === "Replace" ? wanted : freeName(wanted, (taken) => files.has(taken));
    files.set(name, content);
    return name;
  });
  changeProject({ files: Object.fromEntries(files) }, gesture);
  notify(`Added ${listed(added)} to the model.`);
  return true;
}

function isWanted(name: string, { files }: Project): boolean {
  return Object.values(files).some((text) => typeof text === "string" && text.includes(`"${baseOf(name)}"`));
}

async function openOneOf(files: Files, candidates: string[]): Promise<void> {
  const main = candidates.length === 1 ? candidates[0] : await askForMain(files, candidates);
  if (main && kindOf(main, files[main] ?? "") === "jmt") await openImported(files, main);
  else if (main && isLesson(main, files[main] ?? "")) await openBroughtLesson({ files, main });
  else if (main) await openAsNew({ files, main });
}

/** A folder of galaxies and machines keeps its name, and the model imports it. */
async function joinLibrary(brought: Files, folder: string): Promise<void> {
  const gesture = newId();
  const within = Object.entries(brought).map(([name, content]) => [`${folder}/${name}`, content] as const);
  const isImported = useUniverse
    .getState()
    .universe?.members.some(({ element, name }) => element === "import" && tidyPath(name).split("/")[0] === folder);
  if ((await join(Object.fromEntries(within), gesture)) && !isImported)
    await edit([{ edit: "declare", element: "import", name: folder, attributes: {} }], { path: "", gesture });
}

/** `folder` is the name of the one that held them all, or "". */
async function place(brought: Files, folder: string): Promise<void> {
  const open = useProject.getState();
  const names = Object.keys(brought);
  const kinds = Object.entries(brought).map(([name, content]) => kindOf(name, content));
  const universes = names.filter((_, index) => kinds[index] === "universe");
  const lessons = names.filter((name) => isLesson(name, brought[name] ?? ""));
  const foreign = names.filter((_, index) => kinds[index] === "jmt");
  const classes = names.filter((_, index) => kinds[index] === "class");
  const alone = classes.filter((name) => !isLibrary(brought[name] ?? ""));
  if (names.length === 0) throw new Refusal("There are no files in that.");
  if (lessons.length > 0) await openOneOf(brought, lessons);
  else if (universes.length > 0) await openOneOf(brought, universes);
  else if (foreign.length > 0) await openOneOf(brought, foreign);
  else if (kinds.includes("network") && !names.some((name) => isWanted(name, open))) offerNetwork(brought);
  else if (open.id !== null && folder && classes.some((name) => !folderOf(name))) await joinLibrary(brought, folder);
  else if (open.id !== null) await join(brought);
  else if (alone.length > 0) await openOneOf(brought, alone);
  else
    throw new Refusal(
      `There is no <universe> and no topology in ${listed(names)}. To add a file to a model, open that model first.`,
    );
}

function receive(
  given: Promise<GivenFile[]>,
  use: (brought: Files, folder: string) => Promise<unknown>,
): Promise<void> {
  return tellingFailure(async () => {
    const names = (await given).map(({ name }) => tidyPath(name));
    return names.length > 0 && use(await readFiles(await given), baseOf(commonFolder(names).slice(0, -1)));
  });
}

export const openGiven = (given: Promise<GivenFile[]>): Promise<void> => receive(given, place);
export const openFiles = (): Promise<void> => openGiven(pickFiles("files"));
export const openFolder = (): Promise<void> => openGiven(pickFiles("folder"));
/** Whatever they are, they join the open model. */
export const addFiles = (): Promise<void> => receive(pickFiles("files"), (brought) => join(brought));

export const openLink = (link: string): Promise<void> => tellingFailure(async () => openAsNew(await readLink(link)));

export async function askForLink(): Promise<void> {
  const link = await askText({
    title: "Open a link",
    label: "Link",
    button: "Open",
    hint: "Paste a link that was made with Share, in any copy of the Studio.",
    faultOf: (text) => (isLink(text) ? null : "That link carries no model. One that does has #model= in it."),
  });
  if (link !== null) await openLink(link);
}
