export function TextPane() {
  return <section aria-label="Text" />;
}
