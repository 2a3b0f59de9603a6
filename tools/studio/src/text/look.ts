// How editors and their pop-ups look, in the page's own colours.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.tagName, color: "var(--accent)" },
    { tag: tags.attributeName, color: "light-dark(#7a4a9e, #c9a6ee)" },
    { tag: [tags.angleBracket, tags.definitionOperator, tags.processingInstruction], color: "var(--faint)" },
    { tag: tags.comment, color: "var(--good)", fontStyle: "italic" },
  ]),
);

const tint = (colour: string, percent: number) => `color-mix(in srgb, var(${colour}) ${percent}%, transparent)`;
const wavy = (colour: string) => ({
  backgroundImage: "none",
  textDecoration: `underline wavy var(${colour})`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "3px",
});
const control = { border: "1px solid var(--rule)", borderRadius: "var(--radius)", background: "var(--panel)" };

export const look = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", fontSize: "12px", lineHeight: "18px" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-placeholder": { color: "var(--faint)", opacity: 0.8 },
  ".cm-gutters": { border: "none", background: "var(--panel)", color: tint("--faint", 80) },
  ".cm-foldPlaceholder": { ...control, padding: "0 6px", color: "var(--faint)", background: "var(--wash)" },
  ".cm-snippetField": { background: tint("--accent", 18) },
  ".cm-searchMatch": { background: tint("--warning", 25) },
  ".cm-searchMatch-selected": { outline: "1px solid var(--warning)" },
  ".cm-lintRange-error": wavy("--error"),
  ".cm-lintRange-warning": wavy("--warning"),
  ".cm-panels": { zIndex: 2, borderColor: "var(--rule)", background: "var(--wash)", color: "inherit" },
  ".cm-panel.cm-search": { padding: "2px 20px 2px 6px" },
  ".cm-panel.cm-search .cm-textfield": { width: "32%" },
  ".cm-panel.cm-search .cm-button": { padding: "0 6px" },
  ".cm-panel.cm-search [name=select], .cm-panel.cm-search label:has([name=re], [name=word])": { display: "none" },
  ".cm-panel.cm-search label": { display: "inline-flex", alignItems: "center", gap: "2px", fontSize: "12px" },
  ".cm-textfield, .cm-button, .cm-button:active": { ...control, minHeight: "24px", fontSize: "12px" },
  ".cm-tooltip": { ...control, color: "var(--ink)", boxShadow: "var(--shadow)", fontSize: "12px" },
  ".cm-tooltip-hover": { maxWidth: "340px", overflow: "hidden" },
  ".cm-tooltip-section:not(:first-child)": { borderTop: "1px solid var(--rule)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxWidth: "min(380px, 95vw)",
    maxHeight: "15em",
    padding: "3px",
    fontFamily: "var(--mono)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": {
    padding: "0 6px",
    borderRadius: "4px",
    lineHeight: "calc(var(--control) - 6px)",
  },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-wash)", color: "inherit" },
  ".cm-completionMatchedText": { color: "var(--accent)", fontWeight: 700, textDecoration: "none" },
  ".cm-completionDetail": { color: "var(--faint)", fontFamily: "system-ui, sans-serif", fontStyle: "normal" },
  ".cm-tooltip.cm-completionInfo, .cm-documentation": { padding: "6px 8px", whiteSpace: "pre-line" },
  ".cm-tooltip.cm-completionInfo": { width: "260px" },
  ".cm-diagnostic-error": { borderLeftColor: "var(--error)" },
  ".cm-diagnostic-warning": { borderLeftColor: "var(--warning)" },
  ".cm-diagnosticAction": { ...control, minHeight: "20px", padding: "0 6px", color: "var(--accent)" },
});
