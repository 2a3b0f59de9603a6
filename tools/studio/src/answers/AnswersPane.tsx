export function AnswersPane() {
  return <section aria-label="Answers" />;
}
