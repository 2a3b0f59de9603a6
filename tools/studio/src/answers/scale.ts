// The ends and the step that suit a numeric parameter, in the unit that the model writes it in.
import type { ParamInfo } from "../engine/outline";
import { readWritten, roundUp, suffixOf, tidy } from "./written";

export interface Scale {
  value: number;
  low: number;
  high: number;
  step: number;
  suffix: string;
}

export interface Valued {
  info: ParamInfo;
  text: string;
  /** In base units, where that is known. */
  number: number | null;
  /** Whether the model has been found to take values between whole numbers. */
  takesFractions?: boolean;
}

const STEPS = 100;

function limitsOf(range: string | null, factor: number) {
  const [, opening, from, to, closing] = /^([[(])(.*),(.*)([\])])$/.exec(range?.trim() ?? "") ?? [];
  const end = (text: string | undefined, otherwise: number) =>
    Number.isFinite(Number(text) / factor) ? tidy(Number(text) / factor) : otherwise;
  return {
    least: end(from, -Infinity),
    most: end(to, Infinity),
    lacksLeast: opening === "(",
    lacksMost: closing === ")",
  };
}

/** A bare whole number may be a count, or a ratio that happens to be 1. */
export function mayBeCount({ info, text }: Valued): boolean {
  const written = readWritten(text);
  return !info.unit && info.type !== "number" && written?.suffix === "" && /^\s*-?\d+\s*$/.test(text);
}

export function scaleOf(valued: Valued): Scale | null {
  const { info, text, number, takesFractions = false } = valued;
  if (!/^(whole|number|random|any)$/.test(info.type)) return null;
  const written = readWritten(text) ?? (number === null ? null : { number, suffix: suffixOf(info.unit) });
  if (!written) return null;
  const { number: value, suffix } = written;
  const plainFactor = suffix === "%" ? 0.01 : suffix === suffixOf(info.unit) ? 1 : NaN;
  const { least, most, lacksLeast, lacksMost } = limitsOf(info.range, number && value ? number / value : plainFactor);
  const isWhole = info.type === "whole" || suffix === "B" || (mayBeCount(valued) && !takesFractions);
  const size = Math.abs(value);
  const whole = suffix === "%" ? 100 : suffix === "" && !isWhole ? 1 : 0;
  // A share reaches its whole, unless it is so small that the steps would pass it by.
  const isShare = size < whole && (size === 0 || size >= whole / 10);
  const reach = isShare ? whole : Math.max(roundUp(2 * size || 10), isWhole ? 10 : 0);
  const fitsWhole = most - least <= 5 * reach;
  const top = fitsWhole ? most : Math.min(most, Math.max(reach, least + reach / 2));
  const bottom = fitsWhole ? least : Math.max(least, value < 0 ? -reach : 0);
  if (!(top > bottom)) return null;
  const step = Math.max(roundUp((top - bottom) / STEPS), isWhole ? 1 : 0);
  // Unless its range says so, a parameter that is not 0 is not taken to make sense at 0.
  const skipsBottom = bottom === least ? lacksLeast : bottom === 0 && value > 0;
  const low = skipsBottom ? tidy((Math.floor(bottom / step + 1e-9) + 1) * step) : bottom;
  const high = top === most && lacksMost ? tidy(top - step) : top;
  return { value, low: Math.min(low, value), high: Math.max(high, value), step, suffix };
}

/** About ten round values. A share stops short of its whole, where queues have no steady state. */
export function coarsely({ value, low, high, step: fine, suffix }: Scale): Scale {
  const step = Math.max(roundUp((high - low) / 10), fine);
  const first = tidy(Math.ceil(low / step - 1e-9) * step);
  const last = tidy(Math.floor(high / step + 1e-9) * step);
  const isShare = last === (suffix === "%" ? 100 : suffix === "" ? 1 : NaN) && value < last;
  return { value, low: first, high: isShare ? tidy(last - step) : last, step, suffix };
}
