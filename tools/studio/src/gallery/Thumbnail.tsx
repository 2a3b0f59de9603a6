// A small picture of a model's diagram.
import { Network, Workflow } from "lucide-react";
import type { Entry } from "./catalogue";

export function Thumbnail({ main }: Pick<Entry, "files" | "main">) {
  return main === null ? <Network /> : <Workflow />;
}
