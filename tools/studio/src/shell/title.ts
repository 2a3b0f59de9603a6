// What the open model is called.
import { useMemo } from "react";
import { describe } from "../files/kinds";
import { useProject } from "../state/project";

export function useModelName(): string {
  const main = useProject((project) => project.main);
  const content = useProject(({ files }) => files[main]);
  return useMemo(() => describe({ files: { [main]: content ?? "" }, main }).name, [main, content]);
}
