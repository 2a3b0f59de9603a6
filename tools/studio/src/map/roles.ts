// Proposes which file is the topology, the matrix and the table of nodes. The user may correct it, and the engine judges.
import type { FileContent, Files } from "../engine/request";
import { headOf } from "../files/encoding";
import { isListedTopology } from "../files/kinds";
import { baseOf } from "../files/names";

/** "topology" is the argument of `generate`; the others are its options. */
const ROLES = ["topology", "matrix", "nodes", "clients", "bulk", "flows"] as const;
type Role = (typeof ROLES)[number];
export type Roles = Readonly<Partial<Record<string, string>>>;

const BY_NAME: [Role, RegExp][] = [
  ["matrix", /matri|demand|traffic/i],
  ["topology", /link|edge|topo|\.(gml|graphml|dot|gv)$/i],
  ["nodes", /node|site|coord|position/i],
];

function roleByContent(content: FileContent): Role | undefined {
  const head = headOf(content);
  if (
    /<(\w+:)?(link\b|graphml)|^\s*LINKS\s*\(\s*[^\s)]|^\s*(graph\s*\[|(strict\s+)?(di)?graph\b[^,;\n]*\{)/m.test(head)
  )
    return "topology";
  if (/<(\w+:)?demand\b|^\s*DEMANDS\s*(\(|\d*\s+label\b)/m.test(head)) return "matrix";
  const rows = head.split(/[\r\n]+/, 40).filter((line) => /^\s*[^#\s]/.test(line));
  const [header = [], first = []] = rows.slice(0, 2).map((row) => row.split(/[,;\t|]/).map((cell) => cell.trim()));
  const has = (name: RegExp) => header.some((cell) => name.test(cell));
  if (header.slice(1).includes(first[0] ?? "\n")) return "matrix";
  if (has(/^"?(delay|latency|capacity|bandwidth)/i)) return "topology";
  if (has(/^"?start\b/i) && has(/^"?size\b/i)) return "flows";
  if (has(/^"?clients\b/i)) return "clients";
  if (has(/^"?connections\b/i)) return "bulk";
  return has(/^"?(servers|lat|latitude|y)"?$/i) ? "nodes" : undefined;
}

/** Files whose role is plain take it, in place of any earlier one. Other tables fill what is still missing. */
export function proposeRoles(files: Files, earlier: Roles = {}): Roles {
  const proposed: Partial<Record<Role, string>> = {};
  const unclear: string[] = [];
  for (const [name, content] of Object.entries(files)) {
    const listed = isListedTopology(name, content) ? "topology" : undefined;
    const role = listed ?? roleByContent(content) ?? BY_NAME.find(([, pattern]) => pattern.test(baseOf(name)))?.[0];
    if (role) proposed[role] ??= name;
    else if (!/^(readme|licen[cs]e)|\.md$/i.test(baseOf(name))) unclear.push(name);
  }
  const roles = { ...earlier, ...proposed };
  for (const role of ROLES.slice(0, 2)) roles[role] ||= unclear.shift();
  return roles;
}
