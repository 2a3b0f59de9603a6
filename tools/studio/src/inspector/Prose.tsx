// Documentation, in which `this` is code.

export function Prose({ text }: { text: string | null | undefined }) {
  return text?.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? <code key={index}>{piece}</code> : piece));
}
