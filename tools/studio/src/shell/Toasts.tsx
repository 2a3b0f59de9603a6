// Shows notices for a while.
import { CircleAlert, X } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { dismiss, type Notice, useNotices } from "../state/notices";
import { IconButton } from "../ui/IconButton";

function Toast({ id, text, severity, offer }: Notice) {
  const [isHeld, setIsHeld] = useState(false);
  const lifetime = (severity === "error" || offer ? 8000 : 2000) + 50 * text.length;
  useEffect(() => {
    if (isHeld) return;
    const timer = setTimeout(() => dismiss(id), lifetime);
    return () => clearTimeout(timer);
  }, [id, isHeld, lifetime]);
  const [hold, release] = [() => setIsHeld(true), () => setIsHeld(false)];
  const accept = () => {
    dismiss(id);
    offer?.run();
  };
  return (
    <div
      className={`toast toast-${severity}`}
      role={severity === "error" ? "alert" : "status"}
      onPointerEnter={hold}
      onPointerLeave={release}
      onFocus={hold}
      onBlur={release}
    >
      {severity === "error" && <CircleAlert aria-hidden />}
      <span>{text}</span>
      {offer && <button onClick={accept}>{offer.label}</button>}
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
    </div>
  );
}

export function Toasts() {
  const notices = useNotices((state) => state.notices);
  const stack = useRef<HTMLDivElement>(null);
  const latest = notices.at(-1);
  // Shown anew, a popover comes above a dialog that has opened since.
  useEffect(() => {
    stack.current?.togglePopover(false);
    stack.current?.togglePopover(true);
  }, [latest]);
  return (
    <div ref={stack} className="toasts" popover="manual" aria-live="polite">
      {notices.map((notice) => (
        <Toast key={notice.id} {...notice} />
      ))}
    </div>
  );
}
