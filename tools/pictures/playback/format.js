// Numbers as the program's tables print them; the Studio's tests/format.spec.ts holds the two together.

const SMALLER = ["", "m", "u", "n", "p"];
const LARGER = ["", "k", "M", "G", "T"];

export const SECONDS_IN = { ps: 1e-12, ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 };

/** @type {[name: string, seconds: number] | undefined} */
let timeUnit;

/**
 * The open model's `time_unit`, in which all times and rates are then given.
 * @param {string | undefined} name
 */
export function setTimeUnit(name) {
  timeUnit = Object.entries(SECONDS_IN).find(([known]) => known === name);
}

/**
 * JavaScript rounds an exact tie away from zero, and C to the even digit.
 * @param {number} value
 * @param {number} digits
 */
function rounded(value, digits) {
  const [mantissa = "", exponent] = value.toExponential(60).split("e");
  const end = mantissa.indexOf(".") + digits;
  const kept = mantissa.slice(0, end);
  const isTieAfterEven = /^50*$/.test(mantissa.slice(end)) && /[02468]\.?$/.test(kept);
  return Number(isTieAfterEven ? `${kept}e${exponent}` : value.toPrecision(digits));
}

/**
 * C's `%.*g`.
 * @param {number} value
 * @param {number} digits
 */
function general(value, digits) {
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  const near = rounded(value, digits);
  const [mantissa, exponent = 0] = near.toExponential().split("e").map(Number);
  if (exponent >= -4 && exponent < digits) return String(near);
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/**
 * The multiple of a result's unit that suits a magnitude: for 0.02 s, "ms" and 0.001.
 * @param {number} magnitude
 * @param {string} unit
 */
export function scaledUnit(magnitude, unit) {
  if (unit === "fraction" || unit === "%") return { name: "%", factor: 0.01 };
  if (timeUnit && unit === "s") return { name: timeUnit[0], factor: timeUnit[1] };
  if (timeUnit && unit === "1/s") return { name: `1/${timeUnit[0]}`, factor: 1 / timeUnit[1] };
  const prefixes = unit === "s" ? SMALLER : unit === "B" || unit === "bit/s" ? LARGER : [""];
  /** @param {number} rung */
  const factorOf = (rung) => Number(`1e${prefixes === SMALLER ? -3 * rung : 3 * rung}`);
  /** @param {number} rung */
  const climbs = (rung) =>
    prefixes === SMALLER ? magnitude > 0 && magnitude < factorOf(rung) : magnitude >= factorOf(rung + 1);
  let rung = 0;
  while (rung + 1 < prefixes.length && Number.isFinite(magnitude) && climbs(rung)) rung++;
  return { name: `${prefixes[rung]}${unit}`, factor: factorOf(rung) };
}

/**
 * @param {number} value
 * @param {string} unit
 * @param {number} digits
 */
export function quantity(value, unit, digits) {
  const { name, factor } = scaledUnit(Math.abs(rounded(value, digits)), unit);
  const number = value / factor;
  const isWhole = Math.abs(rounded(number, digits)) >= 10 ** digits && Math.abs(number) < 1e15;
  const text = isWhole ? number.toFixed(0) : general(number, digits);
  return name.startsWith("1/") ? text + name.slice(1) : name === "%" || !name ? text + name : `${text} ${name}`;
}

/**
 * "3.997 s", "80.06%", "inf s"; "-" for what is undefined. The value is in base units, as results give it.
 * @param {number | null | undefined} value
 * @param {string | null} unit
 */
export function formatValue(value, unit = "", digits = 4) {
  if (value === null || value === undefined || Number.isNaN(value)) return "-";
  const size = Math.abs(value);
  // A loss of 1e-7 is not thought of as 1e-5%.
  const shown = (unit === "fraction" || unit === "%") && size > 0 && size < 1e-5 ? "" : (unit ?? "");
  if (!shown && size >= 10 ** (digits - 1) && size < 1e15)
    return rounded(value, String(Math.floor(size)).length).toLocaleString("en-US");
  return quantity(value, shown, digits);
}

/**
 * As `scaledUnit`, but from two hours or two days on it is in those, as in the report's wording.c.
 * @param {number} seconds
 */
export function scaledTime(seconds) {
  const name = seconds >= 2 * SECONDS_IN.d ? "d" : seconds >= 2 * SECONDS_IN.h ? "h" : null;
  return name && !timeUnit ? { name, factor: SECONDS_IN[name] } : scaledUnit(seconds, "s");
}

/**
 * A reading of the clock: "250 ms", "30 d".
 * @param {number} seconds
 */
export function formatTime(seconds, digits = 4) {
  const { name, factor } = scaledTime(seconds);
  return factor > 1 ? quantity(seconds / factor, name, digits) : formatValue(seconds, "s", digits);
}
