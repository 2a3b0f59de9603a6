// The model's files as text, one to a tab, with the list of problems.
import { Ellipsis, FilePlus, FolderOpen, Lock, Search } from "lucide-react";
import { type KeyboardEvent, useRef } from "react";
import { addFiles, fileMenuItems, newFile } from "../files/operations";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { formatValue } from "../ui/format";
import { IconButton } from "../ui/IconButton";
import { Menu } from "../ui/Menu";
import { Editor, type EditorHandle } from "./Editor";
import { useShown } from "./following";
import { ProblemList } from "./ProblemList";
import { useProblems } from "./problems";
import "./TextPane.css";

/** Each key in a longer file would copy all of it into the history, and to the engine. */
const MOST_EDITED = 4_000_000;
const MOST_PREVIEWED = 200_000;

const showFile = (file: string) => useShown.setState({ file, wanted: null });

function moveAmongTabs({ key, target }: KeyboardEvent): void {
  if (!(target instanceof HTMLElement)) return;
  const next = key === "ArrowRight" ? target.nextSibling : key === "ArrowLeft" ? target.previousSibling : null;
  if (!(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
}

const bringIntoView = (tab: HTMLElement | null) =>
  tab?.parentElement?.scrollTo({ left: tab.offsetLeft - tab.parentElement.offsetLeft - 24 });

export function TextPane() {
  const { files, main, id } = useProject();
  const sheet = useModel(({ outline }) => outline?.sheet);
  const chosen = useShown(({ file }) => file);
  const problems = useProblems();
  const editor = useRef<EditorHandle>(null);

  const builtIn = sheet && sheet.built_in_text !== null ? sheet.source.file : null;
  const names = [...new Set([main, ...(builtIn === null ? [] : [builtIn]), ...Object.keys(files).sort()])];
  const file = chosen !== null && names.includes(chosen) ? chosen : main;
  const content = (file === builtIn ? sheet?.built_in_text : files[file]) ?? "";
  const isText = typeof content === "string";
  const isHuge = isText && content.length > MOST_EDITED;
  const fixedText = isHuge ? content.slice(0, MOST_PREVIEWED) : isText && file === builtIn ? content : null;

  return (
    <section className="text-pane" aria-label="Text">
      <header>
        <div role="tablist" aria-label="Files" onKeyDown={moveAmongTabs}>
          {names.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              ref={name === file ? bringIntoView : undefined}
              aria-selected={name === file}
              tabIndex={name === file ? 0 : -1}
              onClick={() => showFile(name)}
            >
              {name === builtIn && <Lock aria-hidden />}
              {name}
              {problems.some((problem) => problem.file === name && problem.severity === "error") && (
                <span className="text-tab-error" title="It has errors" />
              )}
            </button>
          ))}
        </div>
        <IconButton
          icon={Search}
          label="Find and replace"
          keys="Mod+F"
          disabled={!isText}
          onClick={() => editor.current?.find()}
        />
        <Menu
          label="Actions on files"
          icon={Ellipsis}
          items={[
            { label: "New file…", icon: FilePlus, run: newFile },
            { label: "Add files…", icon: FolderOpen, run: addFiles },
            ...(file === builtIn ? [] : ["separator" as const, ...fileMenuItems(file)]),
          ]}
        />
      </header>
      {file === builtIn && <p className="text-note">This galaxy is built in, so its text cannot be changed.</p>}
      {isHuge && (
        <p className="text-note">
          Too long to edit here: this is the start of {formatValue(content.length)} characters. Runs read all of it.
        </p>
      )}
      {isText ? (
        <Editor
          key={`${id} ${file}`}
          ref={editor}
          file={file}
          isModel={file === main || file === builtIn || /\.xml$/i.test(file)}
          fixedText={fixedText}
          problems={problems}
        />
      ) : (
        <p className="text-editor text-binary faint">
          {formatValue(Math.floor(content.base64.replace(/=+$/, "").length * 0.75), "B")} that are not text in UTF-8.
          The model can read the file, and it is saved as it is.
        </p>
      )}
      <ProblemList problems={problems} file={file} />
    </section>
  );
}
