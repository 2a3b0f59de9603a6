// Gives the open model to somebody else: as a link if it is small, and as a file in any case.
import { Check, Copy, Download } from "lucide-react";
import { useRef, useState } from "react";
import { makeLink } from "../files/link";
import { saveProject } from "../files/saving";
import { useProject } from "../state/project";
import { Dialog } from "../ui/Dialog";
import { showKeys } from "../ui/keys";
import { ask } from "../ui/questions";

function LinkField({ link }: { link: string }) {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<"copied" | "refused" | null>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome("copied");
    } catch {
      field.current?.select();
      setOutcome("refused");
    }
  };
  return (
    <>
      <div className="share-link">
        <input ref={field} readOnly aria-label="Link" value={link} onFocus={({ target }) => target.select()} />
        <button className="primary" data-autofocus onClick={copy}>
          {outcome === "copied" ? <Check aria-hidden /> : <Copy aria-hidden />}
          {outcome === "copied" ? "Copied" : "Copy link"}
        </button>
      </div>
      {outcome === "refused" && <p role="alert">The browser would not copy it. Press {showKeys("Mod+C")}.</p>}
    </>
  );
}

function ShareDialog({ link, onClose }: { link: string | null; onClose: () => void }) {
  const save = (
    <button className={link === null ? "primary" : ""} onClick={() => saveProject()}>
      <Download aria-hidden /> Save as a file
    </button>
  );
  return (
    <Dialog title="Share this model" width={520} onClose={onClose} footer={save}>
      {link === null ? (
        <p>This model is too large for a link. Save it as a file, and send that: dropped on the Studio, it opens.</p>
      ) : (
        <>
          <p>The link holds the whole model as it is now. Nothing is uploaded.</p>
          <LinkField link={link} />
          {location.protocol === "file:" && (
            <p className="faint">
              This Studio is a file on your computer, so a click on the link works only here, and the link shows the
              file's path. Others open their own copy of the Studio, and paste the link into <b>Open a link</b>.
            </p>
          )}
        </>
      )}
    </Dialog>
  );
}

export async function share(): Promise<void> {
  const link = await makeLink(useProject.getState());
  await ask((answer) => <ShareDialog link={link} onClose={() => answer(null)} />);
}
