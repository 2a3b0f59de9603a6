// Under every answer: how far it can be trusted, the command that repeats it, and its exports.
import { Copy, Download } from "lucide-react";
import type { FileContent } from "../engine/request";
import { notify } from "../state/notices";
import { download } from "../ui/download";
import { IconButton } from "../ui/IconButton";
import { Menu, type MenuItems } from "../ui/Menu";
import { savePicture } from "../ui/picture";
import { isPartial } from "./caveats";
import { commandLine } from "./command";
import type { Finding, Inquiry } from "./inquiry";
import { useLasting } from "./useLasting";

const blobOf = (content: FileContent): Blob =>
  new Blob([
    typeof content === "string" ? content : Uint8Array.from(atob(content.base64), (byte) => byte.charCodeAt(0)),
  ]);

async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify("The command is copied.");
  } catch {
    notify("The browser does not allow copying. Select the command, and copy it.", "error");
  }
}

function exportsOf(finding: Finding<unknown>, kind: string, plot: Props<unknown>["plot"]): MenuItems {
  const { asked, answer } = finding;
  const name = `${asked.arguments?.[0]?.replace(/^.*\/|\.xml$/g, "")}-${kind}${isPartial(finding) ? "-partial" : ""}`;
  const picture = (format: "svg" | "png") => ({
    label: `Plot as ${format.toUpperCase()}`,
    run: () => {
      const svg = plot?.();
      return svg ? savePicture(svg, name, format) : notify("There is no plot to save.");
    },
  });
  const csv = answer?.text;
  const files = Object.entries(answer?.files ?? {});
  return [
    {
      label: "Results as CSV",
      enabled: !!csv,
      run: () => download(`${name}.csv`, new Blob([csv ?? ""], { type: "text/csv" })),
    },
    ...(plot ? [picture("svg"), picture("png")] : []),
    files.length > 0 && "separator",
    ...files.map(([path, content]) => ({
      label: `${path}, written by the run`,
      run: () => download(path.replace(/^.*\//, ""), blobOf(content)),
    })),
  ];
}

interface Props<Result> {
  inquiry: Inquiry<Result>;
  /** Ends the names of the files. */
  kind: string;
  plot?: () => SVGSVGElement | null | undefined;
}

export function Footer<Result>({ inquiry, kind, plot }: Props<Result>) {
  const { finding, progress, isStale } = inquiry.use();
  const isRunning = useLasting(progress !== null);
  if (!finding?.result && !isRunning) return null;
  const command = finding ? commandLine(finding.asked) : "";
  return (
    <footer className="answers-footer" aria-busy={progress !== null}>
      <span role="status">
        {isRunning && <b className="badge running">{finding?.answer === null ? "So far" : "Running"}</b>}
        {finding && isPartial(finding) && progress === null && (
          <b className="badge" title="It ended early">
            Partial
          </b>
        )}
        {isStale && (isRunning || progress === null) && (
          <b className="badge" title="The model has changed since">
            Out of date
          </b>
        )}
      </span>
      {isRunning && <progress aria-label="Progress" value={progress ?? 0} />}
      <code aria-label="Command" title={`This command repeats it:\n${command}`}>
        {command}
      </code>
      {finding && <IconButton icon={Copy} label="Copy the command" onClick={() => void copy(command)} />}
      {finding && <Menu label="Save" icon={Download} showsLabel items={exportsOf(finding, kind, plot)} />}
    </footer>
  );
}
