// A request as the command line that repeats it.
import type { EngineRequest } from "../engine/request";

/** For a POSIX shell. */
const quoted = (word: string): string =>
  /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

export function commandLine({ command, arguments: paths = [], options = {} }: EngineRequest): string {
  const flags = Object.entries(options).flatMap(([name, given]) =>
    [given].flat().flatMap((value) => {
      if (value === null || value === false) return [];
      return value === true ? [`--${name}`] : [`--${name}`, String(value)];
    }),
  );
  const files = paths.map((path) => (path.startsWith("-") ? `./${path}` : path));
  return ["orrery", command, ...files, ...flags].map(quoted).join(" ");
}
