// A block's ports. The usual two sit on its sides; the others hang beneath it like steps, each with its name,
// and the first nearest.
import type { KeyboardEvent, PointerEvent } from "react";
import type { Figure, Pin } from "./drawing/scene";
import { textWidth } from "./drawing/words";
import { focusCanvas } from "./viewport";
import { aimWire, finishWire, startWire, useWiring } from "./wiring";

export const STEP = 16;

interface Props {
  figure: Figure;
  isMirrored: boolean;
  pins: Pin[];
  /** Otherwise those of the underside are only dots on the outline. */
  isSpread: boolean;
  /** A wire is being drawn, and these fit it. */
  areLit: boolean;
  areFocusable: boolean;
}

interface PortProps extends Omit<Props, "pins"> {
  pin: Pin;
  /** Of the steps, from 1. */
  step: number;
}

function Port({ figure, isMirrored, areLit, areFocusable, isSpread, pin, step }: PortProps) {
  const { name: block, shape } = figure;
  const { port, is_input: isInput, is_main: isMain } = pin;
  const isTarget = useWiring(
    ({ draft, target }) => target?.block === block && target.port === port && draft?.isInput !== isInput,
  );
  const draft = { end: { block, port, slot: null }, isInput };
  const press = (event: PointerEvent) => {
    if (event.button !== 0 || useWiring.getState().draft) return;
    // This port is about to go, and the `mousedown` that follows would then drag the block beneath it.
    event.preventDefault();
    // Nor does the focus come by itself then, and the next key would go to the text or the palette.
    focusCanvas();
    startWire(draft, event.nativeEvent);
  };
  const type = (event: KeyboardEvent<SVGGElement>) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.stopPropagation();
    // This port is about to go.
    (event.currentTarget.closest<HTMLElement>(".react-flow__node") ?? { focus: focusCanvas }).focus();
    if (useWiring.getState().draft) finishWire(event.currentTarget);
    else startWire(draft);
  };
  const facing = isMirrored ? -1 : 1;
  const [x, y] = [facing * pin.x, isMain ? 0 : isSpread ? shape.box.height / 2 + step * STEP - 6 : pin.y];
  const side = isMain && !isInput ? facing : -facing;
  const width = textWidth(port ?? "", 10) + 20;
  const label =
    shape.name === "state"
      ? `New transition from ${block}`
      : `${isInput ? "Input" : "Output"} ${port === null ? "" : `${port} `}of ${block}`;
  const states = [
    isMain ? "port-main" : isSpread ? "port-step" : "port-tucked",
    (pin.is_wired || pin.is_optional) && "is-content",
    areLit && "is-lit",
    isTarget && "is-target",
  ];
  return (
    <g
      className={`port nodrag nopan ${states.filter(Boolean).join(" ")}`}
      transform={`translate(${x} ${y})`}
      role="button"
      aria-label={label}
      tabIndex={areFocusable ? 0 : undefined}
      data-pin={figure.pins.indexOf(pin)}
      onPointerDown={press}
      onKeyDown={type}
      onFocus={(event) => aimWire(event.currentTarget, null)}
      onClick={(event) => event.stopPropagation()}
      onDoubleClick={(event) => event.stopPropagation()}
    >
      <title>{pin.doc ? `${label}: ${pin.doc}` : label}</title>
      {isMain && <circle className="port-reach" transform={`scale(${side} 1)`} cx={4} r={11} />}
      {!isMain && isSpread && (
        <>
          <path className="port-stem" d={`M0 0V${pin.y - y}`} />
          <rect className="port-reach" x={side > 0 ? -7 : 7 - width} y={-STEP / 2} width={width} height={STEP} rx={8} />
        </>
      )}
      <circle className="port-dot" r={isMain || isSpread ? 4 : 2.5} />
      {!isMain && isSpread && <path className="port-sense" d={isInput ? "M-2 1 0-2 2 1Z" : "M-2-1 0 2 2-1Z"} />}
      <text className="port-name" x={side * 7} y={isMain ? -7 : 3.5} textAnchor={side > 0 ? "start" : "end"}>
        {port}
      </text>
    </g>
  );
}

export function Ports({ pins, ...rest }: Props) {
  const under = pins.filter(({ is_main }) => !is_main);
  const usual = pins.filter(({ is_main }) => is_main).reverse();
  return [...usual, ...under].map((pin) => (
    <Port key={`${pin.is_input} ${pin.port}`} pin={pin} step={under.indexOf(pin) + 1} {...rest} />
  ));
}
