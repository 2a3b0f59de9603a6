/* Checks a style sheet's syntax, and each declaration against its property's grammar. */
"use strict";
/* eslint-env node */
const css = require("css-tree");
const file = process.argv[2];

function complain(line, message) {
  console.error(`${file}:${line}: error: ${message}`);
  process.exitCode = 1;
}

const text = require("fs").readFileSync(file, "utf8");
const sheet = css.parse(text, {positions: true, onParseError: (error) => complain(error.line, error.message)});
css.walk(sheet, {
  visit: "Declaration",
  enter({property, value, loc}) {
    if (property.startsWith("--")) return;
    const variables = css.generate(value).match(/var\(--[\w-]+/g) || [];
    for (const name of variables.map((use) => use.slice("var(".length))) {
      if (!text.includes(`${name}:`)) complain(loc.start.line, `${name} is not defined`);
    }
    const error = variables.length ? css.lexer.checkPropertyName(property) : css.lexer.matchProperty(property, value).error;
    if (error) complain(loc.start.line, `${property}: ${error.rawMessage || error.message}`);
  },
});
