export function NetworkMap() {
  return <section aria-label="Map" />;
}
