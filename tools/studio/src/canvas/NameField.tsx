// The field in which a block is renamed, over its name.
import { rename, stemOf, useRenaming } from "./commands";
import { centreOf, plus } from "./drawing/plane";
import { useShown } from "./shown";
import { focusCanvas } from "./viewport";

export function NameField() {
  const block = useRenaming((renaming) => renaming.block);
  const part = useShown(({ scene }) => scene.parts.get(block ?? ""));
  if (block === null || !part) return null;
  const close = (name: string | null) => {
    if (useRenaming.getState().block === null) return;
    useRenaming.setState({ block: null });
    if (name !== null) rename(block, name.trim());
  };
  const written = part.figure.heading.find(({ style }) => style === "name");
  const { x, y } = written ? plus(part.at, centreOf(written)) : part.at;
  return (
    <input
      key={block}
      ref={(field) => void (field && document.activeElement !== field && (field.focus(), field.select()))}
      className="canvas-name nopan"
      style={{ left: x, top: y }}
      aria-label={`New name of ${block}`}
      defaultValue={stemOf(block)}
      spellCheck={false}
      autoCapitalize="off"
      onBlur={({ currentTarget }) => close(currentTarget.value)}
      onKeyDown={({ key, currentTarget, nativeEvent }) => {
        if (nativeEvent.isComposing || (key !== "Enter" && key !== "Escape")) return;
        nativeEvent.preventDefault();
        close(key === "Enter" ? currentTarget.value : null);
        focusCanvas();
      }}
    />
  );
}
