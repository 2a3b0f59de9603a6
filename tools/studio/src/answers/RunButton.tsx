export function RunButton() {
  return <section aria-label="Run" />;
}
