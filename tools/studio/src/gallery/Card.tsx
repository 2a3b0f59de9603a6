// One model in the gallery.
import { Ellipsis, Workflow } from "lucide-react";
import { useRef } from "react";
import type { Files } from "../engine/request";
import { Menu, type MenuItems } from "../ui/Menu";
import { useThumbnail } from "./thumbnails";

interface Props {
  title: string;
  doc: string;
  /** Such as the lesson's number, or when it was changed. */
  note?: string;
  files: Files;
  main: string | null;
  onOpen: () => unknown;
  menu?: MenuItems;
}

export function Card({ title, doc, note, files, main, onOpen, menu }: Props) {
  const card = useRef<HTMLLIElement>(null);
  const thumbnail = useThumbnail(card, files, main);
  return (
    <li ref={card} className="card">
      <button className="card-face" title={doc || undefined} onClick={onOpen}>
        <span className="card-picture" aria-hidden>
          {thumbnail === null ? <Workflow /> : thumbnail?.picture}
        </span>
        <span className="card-head">
          <b>{title}</b> {note && <small>{note}</small>}
        </span>{" "}
        <span className="card-doc">{doc || thumbnail?.summary}</span>
      </button>
      {menu && <Menu label={`More for ${title}`} icon={Ellipsis} items={menu} />}
    </li>
  );
}
