// A button that is only an icon, named for screen readers and in a tooltip.
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";
import { showKeys } from "./keys";

interface Props extends ComponentProps<"button"> {
  icon: LucideIcon;
  label: string;
  /** Only shown; `useAction` binds them. */
  keys?: string;
}

export function IconButton({ icon: Icon, label, keys, className = "", ...rest }: Props) {
  const title = keys ? `${label} (${showKeys(keys)})` : label;
  return (
    <button type="button" className={`quiet icon-button ${className}`} aria-label={label} title={title} {...rest}>
      <Icon aria-hidden />
    </button>
  );
}
