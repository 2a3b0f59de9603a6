export function Inspector() {
  return <section aria-label="Parameters" />;
}
