// Menus: one that drops from a button, and one at a point, as for a right click.
import * as Dropdown from "@radix-ui/react-dropdown-menu";
import { Check, ChevronDown, type LucideIcon } from "lucide-react";
import { createPortal } from "react-dom";
import { IconButton } from "./IconButton";
import { showKeys } from "./keys";
import "./Menu.css";

export interface MenuItem {
  label: string;
  run: () => unknown;
  icon?: LucideIcon;
  /** Only shown; `useAction` binds them. */
  keys?: string;
  enabled?: boolean;
  checked?: boolean;
}

/** False and null are left out. */
export type MenuItems = readonly (MenuItem | "separator" | false | null)[];

function Item({ label, run, icon, keys, enabled = true, checked }: MenuItem) {
  const Icon = checked ? Check : icon;
  const role = checked === undefined ? {} : { role: "menuitemcheckbox", "aria-checked": checked };
  return (
    <Dropdown.Item className="menu-item" disabled={!enabled} onSelect={() => run()} {...role}>
      <span className="menu-icon">{Icon && <Icon aria-hidden />}</span>
      {label}
      {keys && <kbd aria-hidden>{showKeys(keys)}</kbd>}
    </Dropdown.Item>
  );
}

function Items({ items }: { items: MenuItems }) {
  // All but a modal dialog is inert while that is open.
  return (
    <Dropdown.Portal container={document.querySelector("dialog:modal")}>
      <Dropdown.Content className="menu" align="start" sideOffset={4} collisionPadding={8} loop>
        {items.map((item, index) =>
          item === "separator" ? <Dropdown.Separator key={index} /> : item && <Item key={index} {...item} />,
        )}
      </Dropdown.Content>
    </Dropdown.Portal>
  );
}

interface MenuProps {
  label: string;
  items: MenuItems;
  /** With an icon the button shows only that, unless `showsLabel`. */
  icon?: LucideIcon;
  showsLabel?: boolean;
  disabled?: boolean;
}

export function Menu({ label, items, icon: Icon, showsLabel = false, disabled }: MenuProps) {
  return (
    <Dropdown.Root modal={false}>
      <Dropdown.Trigger asChild disabled={disabled}>
        {Icon && !showsLabel ? (
          <IconButton icon={Icon} label={label} />
        ) : (
          <button type="button" className="quiet menu-button">
            {Icon && <Icon aria-hidden />}
            {label}
            <ChevronDown aria-hidden />
          </button>
        )}
      </Dropdown.Trigger>
      <Items items={items} />
    </Dropdown.Root>
  );
}

interface MenuAtProps {
  label: string;
  items: MenuItems;
  /** In the window, as a pointer event's `clientX` and `clientY`. */
  x: number;
  y: number;
  onClose: () => void;
}

/** Open for as long as it is mounted. */
export function MenuAt({ label, items, x, y, onClose }: MenuAtProps) {
  return createPortal(
    <Dropdown.Root open modal={false} onOpenChange={onClose}>
      <Dropdown.Trigger asChild>
        <span aria-label={label} style={{ position: "fixed", left: x, top: y }} />
      </Dropdown.Trigger>
      <Items items={items} />
    </Dropdown.Root>,
    document.body,
  );
}
