// The blocks that can be added: searched, and then dragged onto the canvas or clicked.
import { useMemo, useRef, useState, type KeyboardEvent, type PointerEvent } from "react";
import { createPortal } from "react-dom";
import { useShallow } from "zustand/react/shallow";
import { showPane } from "../shell/panes";
import { useModel } from "../state/model";
import { useAction } from "../ui/actions";
import { add, landingPlace } from "./commands";
import { useIsEditable } from "./commit";
import { SmallSymbol } from "./drawing/Symbols";
import { followPointer } from "./follow";
import { search, shelvesOf, type ShelfEntry } from "./shelves";
import { useShown } from "./shown";
import { Tip } from "./Tip";
import { currentZoom, focusCanvas, isOverCanvas, pointOf } from "./viewport";
import "./Palette.css";

function ShelfSymbol({ name }: { name: string }) {
  const shape = useModel(({ vocabulary }) => vocabulary?.shapes[name]);
  return shape && <SmallSymbol shape={shape} />;
}

function Item({ entry, showsDoc, isFirst }: { entry: ShelfEntry; showsDoc: boolean; isFirst: boolean }) {
  const { name, doc, shapeName, addition } = entry;
  const [beside, setBeside] = useState<Element | null>(null);
  const [carried, setCarried] = useState<{ left: number; top: number; scale: number } | null>(null);
  const wasDragged = useRef(false);
  const press = ({ button, nativeEvent }: PointerEvent) => {
    wasDragged.current = false;
    setBeside(null);
    if (button !== 0) return;
    followPointer(nativeEvent, {
      move: ({ clientX, clientY }) => setCarried({ left: clientX, top: clientY, scale: Math.max(0.6, currentZoom()) }),
      end: (event, hasMoved) => {
        wasDragged.current = hasMoved;
        setCarried(null);
        if (!event || !hasMoved || !isOverCanvas(event)) return;
        const wire = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-wire]");
        void add(addition, landingPlace(pointOf(event)), wire?.getAttribute("data-wire") ?? undefined);
        focusCanvas();
      },
    });
  };
  return (
    <>
      <button
        type="button"
        className="palette-item"
        aria-label={name}
        aria-description={doc}
        tabIndex={isFirst ? 0 : -1}
        onPointerDown={press}
        onClick={({ detail }) => (detail === 0 || !wasDragged.current) && void add(addition)}
        onPointerEnter={({ currentTarget, pointerType, buttons }) =>
          pointerType !== "touch" && !buttons && setBeside(currentTarget)
        }
        onPointerLeave={() => setBeside(null)}
        onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") && setBeside(currentTarget)}
        onBlur={() => setBeside(null)}
      >
        <ShelfSymbol name={shapeName} />
        <span className="palette-name">{name}</span>
        <span className={showsDoc ? "palette-doc is-shown" : "palette-doc"}>{doc}</span>
      </button>
      {beside && !carried && doc && (
        <Tip beside={beside}>
          <b>{name}</b>
          <p>{doc}</p>
        </Tip>
      )}
      {carried &&
        createPortal(
          <div className="palette-carried" style={carried}>
            <ShelfSymbol name={shapeName} />
          </div>,
          document.body,
        )}
    </>
  );
}

/** The list is one stop for Tab, and the arrows go through it. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, .palette-item")];
  if (step === 0) return;
  event.preventDefault();
  stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
}

export function Palette() {
  const [query, setQuery] = useState("");
  const field = useRef<HTMLInputElement>(null);
  const classes = useModel((model) => model.classes);
  const sheet = useShown(useShallow(({ sheet }) => sheet && { kind: sheet.kind, name: sheet.name }));
  const isEditable = useIsEditable();
  const shelves = useMemo(() => shelvesOf(classes.values(), sheet), [classes, sheet]);
  const found = query.trim() ? search(shelves, query) : null;
  const find = () => {
    showPane("palette");
    requestAnimationFrame(() => (field.current?.focus(), field.current?.select()));
  };
  useAction({ id: "canvas: find", label: "Find a block to add", keys: "/", run: find, enabled: isEditable });
  return (
    <section className={isEditable ? "palette" : "palette is-idle"} aria-label="Blocks" onKeyDown={moveFocus}>
      <input
        ref={field}
        type="search"
        placeholder="Find a block"
        aria-label="Find a block"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={({ key, currentTarget }) => {
          if (key !== "Enter" || !found?.[0]) return;
          void add(found[0].addition);
          currentTarget.select();
        }}
      />
      <div className="palette-list">
        {(found ? [{ title: "", entries: found }] : shelves).map(({ title, entries }, shelf) => (
          <div key={title} role="group" aria-label={title || "Found"}>
            {title && <h3>{title}</h3>}
            {entries.map((entry, index) => (
              <Item key={entry.name} entry={entry} showsDoc={found !== null} isFirst={shelf + index === 0} />
            ))}
          </div>
        ))}
        {found?.length === 0 && <p className="faint">No block has these words in its name or description.</p>}
      </div>
    </section>
  );
}
