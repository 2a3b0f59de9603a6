// Shortcuts such as "Mod+Shift+Z": matching and showing them, and which keys the focused element keeps.

const IS_APPLE = /Mac|iPad|iPhone/.test(navigator.platform);
const APPLE_SIGNS = new Map(Object.entries({ Mod: "⌘", Shift: "⇧", Alt: "⌥", Enter: "↩", Backspace: "⌫" }));
const SIGNS = new Map(
  Object.entries({ Mod: "Ctrl", Escape: "Esc", ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" }),
);
const EDITING_KEYS = /^([acvx]|Arrow.*|Home|End|Backspace|Delete)$/i;
const MOVING_KEYS = /^(Arrow.*|Home|End|PageUp|PageDown)$/;

const partsOf = (keys: string): string[] => keys.replace(/ $/, "Space").split(/\+(?=.)/);

export function matchesKeys(event: KeyboardEvent, keys: string): boolean {
  const parts = partsOf(keys);
  const key = parts.at(-1) ?? "";
  // Whether a sign such as "?" needs Shift depends on the keyboard.
  const isSign = /^[^a-z]$/i.test(key);
  // With Alt on a Mac, or in another alphabet, a letter's key types something else.
  const pressed = /^[^ -~]$/.test(event.key) ? event.code.replace(/^(Key|Digit)/, "") : event.key;
  return (
    (pressed === " " ? "Space" : (pressed ?? "")).toLowerCase() === key.toLowerCase() &&
    (event.ctrlKey || event.metaKey) === parts.includes("Mod") &&
    event.altKey === parts.includes("Alt") &&
    (isSign || event.shiftKey === parts.includes("Shift"))
  );
}

export function showKeys(keys: string): string {
  return partsOf(keys)
    .map(
      (part) => (IS_APPLE && APPLE_SIGNS.get(part)) || SIGNS.get(part) || part.replace(/^.$/, (l) => l.toUpperCase()),
    )
    .join(IS_APPLE ? "" : "+");
}

export function isTextField(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement) return !/^(range|checkbox|radio|button|file|color)$/.test(target.type);
  return target instanceof HTMLTextAreaElement || (target instanceof HTMLElement && target.isContentEditable);
}

/** The field whose typing has not been handed to the model yet, and which so has an undo of its own. */
let typedIn: EventTarget | null = null;
window.addEventListener("input", ({ target }) => (typedIn = target), true);
window.addEventListener("focusout", () => (typedIn = null), true);
window.addEventListener("keydown", ({ key }) => /^(Enter|Escape)$/.test(key) && (typedIn = null), true);

export function belongsToTarget({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (document.querySelector("dialog:modal, [role=menu]")) return true;
  if (!(target instanceof Element)) return false;
  const hasMod = ctrlKey || metaKey;
  if (hasMod && /^[yz]$/i.test(key)) return target === typedIn && isTextField(target) && !target.matches(".cm-content");
  if (isTextField(target)) return hasMod ? EDITING_KEYS.test(key) : !/^F\d/.test(key);
  if (hasMod) return key === "c" && getSelection()?.isCollapsed === false;
  if (target.matches("select")) return true;
  if (MOVING_KEYS.test(key)) return target.matches("input, [role=tab], [role=separator], [role=slider]");
  return (key === " " || key === "Enter") && target.matches("button, a, summary, input");
}
