// The buttons over the canvas, for the view and for the selection, and the context menu.
import { Download, Ellipsis, SquareDashedMousePointer } from "lucide-react";
import { useAction } from "../ui/actions";
import { IconButton } from "../ui/IconButton";
import { Menu, MenuAt, type MenuItem, type MenuItems } from "../ui/Menu";
import { paste } from "./clipboard";
import { useOffers, type Offer } from "./offers";
import { focusCanvas, pointOf } from "./viewport";

const firstKeys = ({ keys }: Offer) => [keys].flat()[0];

/** A menu that closes hands the focus back to its button, so the command waits for that and takes it to the canvas. */
const itemOf = (offer: Offer): MenuItem => ({
  ...offer,
  keys: firstKeys(offer),
  run: () => requestAnimationFrame(() => setTimeout(() => (focusCanvas(), offer.run()))),
});

function Registered({ offer }: { offer: Offer }) {
  useAction(offer);
  return null;
}

function Button({ offer }: { offer: Offer }) {
  const { icon, label, enabled, run } = offer;
  return <IconButton icon={icon} label={label} keys={firstKeys(offer)} disabled={!enabled} onClick={() => run()} />;
}

/** The groups' enabled commands, with a rule between groups. */
const menuOf = (...groups: Offer[][]): MenuItems =>
  groups
    .map((offers) => offers.filter(({ enabled }) => enabled).map(itemOf))
    .filter((items) => items.length > 0)
    .flatMap((items, index) => (index ? ["separator" as const, ...items] : items));

interface Props {
  /** Taps add to the selection, and a drag draws a band round blocks, as Shift does for a mouse. */
  isSelecting: boolean;
  setSelecting: (isSelecting: boolean) => void;
  menuAt: { clientX: number; clientY: number } | null;
  closeMenu: () => void;
}

export function Toolbars({ isSelecting, setSelecting, menuAt, closeMenu }: Props) {
  const offers = useOffers();
  const { open, wire, rename, duplicate, cut, copy, group, straighten, source, remove, selectAll, layOut } = offers;
  const quick = [offers.addState, offers.start, open, rename, duplicate, group, straighten, remove].filter(
    ({ enabled }) => enabled,
  );
  const itemsWith = (pasting: Offer) =>
    menuOf(
      [open, offers.addState, wire, offers.start, rename, straighten, source],
      [cut, copy, pasting, duplicate, group, remove],
      [selectAll, layOut],
    );
  return (
    <>
      {Object.values(offers).map((offer) => (
        <Registered key={offer.id} offer={offer} />
      ))}
      <div className="canvas-toolbars">
        {quick.length > 0 && (
          <div className="canvas-toolbar" role="group" aria-label="Selection">
            {quick.map((offer) => (
              <Button key={offer.id} offer={offer} />
            ))}
          </div>
        )}
        <div className="canvas-toolbar canvas-view-tools" role="group" aria-label="View">
          <IconButton
            className="canvas-for-touch"
            icon={SquareDashedMousePointer}
            label="Select several"
            aria-pressed={isSelecting}
            onClick={() => setSelecting(!isSelecting)}
          />
          {[layOut, offers.zoomOut, offers.zoomIn, offers.fit].map((offer) => (
            <Button key={offer.id} offer={offer} />
          ))}
          <Menu label="Save the diagram" icon={Download} items={[offers.svg, offers.png].map(itemOf)} />
          <Menu label="Edit the diagram" icon={Ellipsis} items={itemsWith(offers.paste)} />
        </div>
      </div>
      {menuAt && (
        <MenuAt
          label="Edit the diagram"
          items={itemsWith({ ...offers.paste, run: () => paste(pointOf(menuAt)) })}
          x={menuAt.clientX}
          y={menuAt.clientY}
          onClose={closeMenu}
        />
      )}
    </>
  );
}
