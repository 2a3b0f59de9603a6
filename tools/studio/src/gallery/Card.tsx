// One model in the gallery.
import type { ReactNode } from "react";
import { Menu, type MenuItems } from "../ui/Menu";
import { Ellipsis } from "lucide-react";

interface Props {
  title: string;
  doc: string;
  /** Such as the lesson's number, or when it was changed. */
  note?: string;
  picture: ReactNode;
  onOpen: () => unknown;
  menu?: MenuItems;
}

export function Card({ title, doc, note, picture, onOpen, menu }: Props) {
  return (
    <li className="card">
      <button className="card-face" title={doc || undefined} onClick={onOpen}>
        <span className="card-picture" aria-hidden>
          {picture}
        </span>
        <span className="card-head">
          <b>{title}</b> {note && <small>{note}</small>}
        </span>{" "}
        <span className="card-doc">{doc}</span>
      </button>
      {menu && <Menu label={`More for ${title}`} icon={Ellipsis} items={menu} />}
    </li>
  );
}
