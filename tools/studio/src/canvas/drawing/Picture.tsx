// A diagram that only shows: for export and thumbnails.
import type { ComponentProps } from "react";
import { grown } from "./plane";
import { extentOf, type Scene } from "./scene";
import { BlockSymbol, WireSymbol, type Load, type LoadBand } from "./Symbols";

const MARGIN = 16;
const KEY = { width: 80, height: 28 };

interface Props extends ComponentProps<"svg"> {
  scene: Scene;
  loads?: ReadonlyMap<string, Load>;
  shares?: ReadonlyMap<string, number>;
  /** For a legend of the loads. */
  bands?: readonly LoadBand[];
}

export function Picture({ scene, loads, shares, bands = [], className = "", ...rest }: Props) {
  const { x, y, ...size } = grown(extentOf(scene), MARGIN);
  const width = Math.ceil(Math.max(size.width, bands.length ? (bands.length + 1) * KEY.width + MARGIN : 0));
  const height = Math.ceil(size.height + (bands.length ? KEY.height : 0));
  return (
    <svg className={`drawing ${className}`} viewBox={`${x} ${y} ${width} ${height}`} {...{ width, height }} {...rest}>
      {[...scene.lines].map(([id, line]) => (
        <WireSymbol key={id} line={line} />
      ))}
      {[...scene.parts].map(([name, { figure, at, isMirrored }]) => (
        <g key={name} transform={`translate(${at.x} ${at.y})`}>
          <BlockSymbol figure={figure} isMirrored={isMirrored} load={loads?.get(name)} share={shares?.get(name)} />
        </g>
      ))}
      {bands.length > 0 && (
        <g textAnchor="start" transform={`translate(${x + MARGIN} ${y + height - MARGIN})`}>
          <text>Utilization</text>
          {bands.map(({ label, fill }, index) => (
            <g key={label} transform={`translate(${(index + 0.8) * KEY.width})`}>
              <rect y={-10} width={12} height={12} fill={fill} />
              <text x={16}>{label}</text>
            </g>
          ))}
        </g>
      )}
    </svg>
  );
}
