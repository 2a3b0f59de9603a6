// Requests and answers, as doc/requests.md defines them.

export type FileContent = string | { base64: string };
export type Files = Readonly<Record<string, FileContent>>;
export type Options = Readonly<Record<string, string | number | boolean | null | readonly (string | number)[]>>;

export interface EngineRequest {
  command: string;
  arguments?: readonly string[];
  options?: Options;
  files?: Files;
  inline?: boolean;
  table?: boolean;
  infinities?: boolean;
  annotated?: boolean;
  spelling?: "flags" | "keywords";
}

export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  file: string | null;
  line: number | null;
  column: number | null;
  option: string | null;
  block: string | null;
  suggestion: string | null;
  text: string;
}

export interface Answer<Result = unknown> {
  status: number;
  result: Result | null;
  text: string | null;
  log: string | null;
  files: Files;
  diagnostics: Diagnostic[];
}
