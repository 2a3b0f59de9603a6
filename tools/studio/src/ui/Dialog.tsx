// A modal dialog, open for as long as it is mounted.
import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef } from "react";
import "./Dialog.css";
import { IconButton } from "./IconButton";

interface Props {
  title: string;
  onClose: () => void;
  children: ReactNode;
  /** The buttons along its foot. */
  footer?: ReactNode;
  /** Makes it a form, which Enter or a button of type "submit" sends. */
  onSubmit?: () => void;
  width?: number;
}

/** The focus starts on what has `data-autofocus`, or else on the first field. */
export function Dialog({ title, onClose, children, footer, onSubmit, width = 460 }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => {
    const opener = document.activeElement;
    const find = (selector: string) => dialog.current?.querySelector<HTMLElement>(selector);
    dialog.current?.showModal();
    (find("[data-autofocus]") ?? find("input, select, textarea") ?? find(".primary"))?.focus();
    return () => void (opener instanceof HTMLElement && opener.focus());
  }, []);
  const Content = onSubmit ? "form" : "div";
  return (
    <dialog ref={dialog} className="dialog" style={{ width }} aria-labelledby={heading} onClose={onClose}>
      <Content
        className="dialog-content"
        onSubmit={(event) => {
          if (onSubmit) event.preventDefault();
          onSubmit?.();
        }}
      >
        <header>
          <h2 id={heading}>{title}</h2>
          <IconButton icon={X} label="Close" onClick={onClose} />
        </header>
        <div className="dialog-body">{children}</div>
        {footer && <footer>{footer}</footer>}
      </Content>
    </dialog>
  );
}
