export function PlaybackBar() {
  return <section aria-label="Playback" />;
}
