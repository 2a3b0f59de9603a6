// What a check says, in the colour of its verdict.
import { CircleCheck, CircleX, Info, Lightbulb } from "lucide-react";
import type { ReactNode } from "react";

const ICONS = { right: CircleCheck, wrong: CircleX, hint: Lightbulb, note: Info };

export function Feedback({ kind, children }: { kind: keyof typeof ICONS; children: ReactNode }) {
  const Icon = ICONS[kind];
  return (
    <div className={`lesson-feedback lesson-${kind}`}>
      <Icon role="img" aria-hidden={false} aria-label={kind} />
      <div>{children}</div>
    </div>
  );
}
