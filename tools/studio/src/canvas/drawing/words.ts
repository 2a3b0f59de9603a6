// The width of words that only the page draws, such as the names of ports.

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string, size: number): number {
  if (ruler) ruler.font = `${size}px Arial, Helvetica, sans-serif`;
  return ruler?.measureText(text).width ?? 0.6 * size * text.length;
}
