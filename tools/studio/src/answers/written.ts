// A number with whatever unit the user wrote after it. Scaling the number keeps that unit, with no need to know it.

export interface Written {
  number: number;
  suffix: string;
}

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const WHOLE_TEXT = new RegExp(String.raw`^\s*(-?${NUMBER})\s*([\p{L}/%]*)\s*$`, "iu");
const FIRST_NUMBER = new RegExp(String.raw`(?<![\w.])${NUMBER}`, "i");

export function readWritten(text: string | null | undefined): Written | null {
  const [, number, suffix = ""] = WHOLE_TEXT.exec(text ?? "") ?? [];
  return number === undefined ? null : { number: Number(number), suffix };
}

/** 0.1 + 0.2 is meant as 0.3. */
export const tidy = (number: number): number => Number(number.toPrecision(12));

export const write = (number: number, suffix: string): string => `${tidy(number)}${suffix}`;

/** What follows a number in a result's unit. */
export const suffixOf = (unit: string | null): string => (unit === "%" ? "" : (unit ?? "").replace(/^1\//, "/"));

/** "exponential(2s)" by 0.5 is "exponential(1s)". */
export function scaleFirstNumber(text: string, factor: number): string {
  return text.replace(FIRST_NUMBER, (number) => write(Number(number) * factor, ""));
}

/** The least of 1, 2 or 5 times a power of ten that is at least this. */
export function roundUp(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return tidy(power * ([1, 2, 5].find((digit) => digit * power >= size * (1 - 1e-9)) ?? 10));
}
