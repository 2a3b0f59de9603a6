// Decides what becomes of the files and links that the user brings.
import type { Files } from "../engine/request";
import { offerNetwork } from "../map/NewNetwork";
import { notify } from "../state/notices";
import { changeProject, isSameContent, type Project, useProject } from "../state/project";
import { Dialog } from "../ui/Dialog";
import { ask, askChoice, askText } from "../ui/questions";
import { openAsNew } from "./keeping";
import { describe, kindOf } from "./kinds";
import { isLink, readLink } from "./link";
import { baseOf, folderOf, freeName } from "./names";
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

/** The files go beside the main file, where the model looks for them. */
async function join(brought: Files): Promise<void> {
  const { id, main, files: present } = useProject.getState();
  const all = Object.entries(brought).map(([given, content]) => ({ content, name: folderOf(main) + given }));
  const fresh = all.filter(({ name, content }) => !isSameContent(present[name], content));
  if (fresh.length === 0) return void notify(`The model already has ${listed(Object.keys(brought))}.`);
  const clashes = fresh.map(({ name }) => name).filter((name) => Object.hasOwn(present, name));
  const question = `The model already has ${listed(clashes)}, with other contents.`;
  const choice = clashes.length > 0 ? await askChoice("Replace?", question, ["Replace", "Keep both"]) : "Replace";
  const now = useProject.getState();
  if (choice === null || now.id !== id) return;
  const files = new Map(Object.entries(now.files));
  const added = fresh.map(({ content, name: wanted }) => {
    const name = choice === "Replace" ? wanted : freeName(wanted, (taken) => files.has(taken));
    files.set(name, content);
    return name;
  });
  changeProject({ files: Object.fromEntries(files) });
  notify(`Added ${listed(added)} to the model.`);
}

function isWanted(name: string, { files }: Project): boolean {
  return Object.values(files).some((text) => typeof text === "string" && text.includes(`"${baseOf(name)}"`));
}

async function place(brought: Files): Promise<void> {
  const open = useProject.getState();
  const names = Object.keys(brought);
  const kinds = Object.entries(brought).map(([name, content]) => kindOf(name, content));
  const universes = names.filter((_, index) => kinds[index] === "universe");
  if (names.length === 0) throw new Refusal("There are no files in that.");
  if (universes.length > 0) {
    const main = universes.length === 1 ? universes[0] : await askForMain(brought, universes);
    if (main) await openAsNew({ files: brought, main });
  } else if (kinds.includes("network") && !names.some((name) => isWanted(name, open))) offerNetwork(brought);
  else if (open.id !== null) await join(brought);
  else
    throw new Refusal(
      `There is no <universe> and no topology in ${listed(names)}. To add a file to a model, open that model first.`,
    );
}

function receive(given: Promise<GivenFile[]>, use: (brought: Files) => Promise<void>): Promise<void> {
  return tellingFailure(async () => (await given).length > 0 && use(await readFiles(await given)));
}

export const openGiven = (given: Promise<GivenFile[]>): Promise<void> => receive(given, place);
export const openFiles = (): Promise<void> => openGiven(pickFiles("files"));
export const openFolder = (): Promise<void> => openGiven(pickFiles("folder"));
/** Whatever they are, they join the open model. */
export const addFiles = (): Promise<void> => receive(pickFiles("files"), join);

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
