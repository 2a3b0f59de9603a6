// The colour of each job class.
/** @import { Film } from "./film" */

/** Okabe and Ito's, which most people with a weak colour sense can tell apart. The first is for jobs of no class. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];

/**
 * @param {string} name
 * @param {Film} film
 */
export function colourOf(name, { classes }) {
  const index = classes.indexOf(name) + 1;
  return COLOURS[index] ?? `hsl(${(index * 137.5) % 360} 55% 50%)`;
}
