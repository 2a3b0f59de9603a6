// Offers distributions by their shapes. Each has the mean of the present value, written as the user wrote it.
import * as Dropdown from "@radix-ui/react-dropdown-menu";
import { ChartSpline } from "lucide-react";
import { useState } from "react";
import { useModel } from "../state/model";
import { IconButton } from "../ui/IconButton";
import { evaluate, type ValuePart, type Scope } from "./evaluation";
import { Shape } from "./Sketch";

interface Props {
  label: string;
  text: string;
  site: Scope;
  onPick: (text: string) => void;
}

export function LawPicker({ label, text, site, onPick }: Props) {
  const [laws, setLaws] = useState<ValuePart[] | null>(null);
  const functions = useModel(({ vocabulary }) => vocabulary?.functions);
  async function findLaws() {
    setLaws(null);
    // A value that has no mean gives way to one of its unit.
    const found = (await evaluate(text, site, true))?.alike ?? (await evaluate("1", site, true))?.alike;
    setLaws(found ?? []);
  }
  return (
    <Dropdown.Root modal={false} onOpenChange={(isOpen) => isOpen && void findLaws()}>
      <Dropdown.Trigger asChild>
        <IconButton icon={ChartSpline} label={`Pick a distribution for ${label}`} />
      </Dropdown.Trigger>
      <Dropdown.Portal>
        <Dropdown.Content className="menu law-picker" align="end" sideOffset={4} collisionPadding={8} loop>
          {!laws?.length && <p className="faint">{laws ? "Mend the model's errors first." : "Sketching…"}</p>}
          {laws?.map(({ label: name, text: written, law }) => (
            <Dropdown.Item
              key={name}
              className="menu-item"
              textValue={name ?? ""}
              title={functions?.find((one) => one.name === name)?.doc}
              onSelect={() => onPick(written)}
            >
              {law && <Shape law={law} />}
              <span>
                {name} <code>{written}</code>
              </span>
            </Dropdown.Item>
          ))}
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}
