// What the command `topology` gives, kept up with the model.
import { useEffect, useState } from "react";
import { useSettings } from "../answers/settings";
import { request } from "../engine/client";
import type { ChangeLog } from "../../../pictures/playback/film";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { useProject } from "../state/project";

export interface Site {
  name: string;
  block: string;
  x: number;
  /** Upwards. */
  y: number;
  only_routes: boolean;
}

/** One direction of a link. */
export interface MapLink {
  block: string;
  from: number;
  to: number;
  rate: number | null;
  delay: number | null;
  is_down: boolean;
}

export interface Topology extends ChangeLog {
  has_positions: boolean;
  nodes: Site[];
  links: MapLink[];
  /** Of the run, in seconds. */
  stop: number;
}

/** The last that could be made stays while the model is faulty. */
export function useTopology(): { topology: Topology | null; fault: string | null } {
  const outline = useModel((model) => model.outline);
  const sets = useAnswers((answers) => answers.sets.join("\n"));
  const [topology, setTopology] = useState<Topology | null>(null);
  const [fault, setFault] = useState<string | null>(null);
  // Only the playback of changes depends on it.
  const stop = useSettings((settings) => (topology?.changes.length ? settings.stop.trim() : ""));
  useEffect(() => {
    if (!outline?.sheet.is_network) return;
    const { files, main } = useProject.getState();
    const options = {
      block: outline.sheet.path || null,
      set: sets ? sets.split("\n") : [],
      ...(stop && { stop, warmup: "0s" }),
    };
    const asking = new AbortController();
    void request<Topology>({ command: "topology", arguments: [main], options, files }, asking).then((answer) => {
      if (asking.signal.aborted) return;
      const { result, diagnostics } = answer;
      if (result) setTopology((last) => (JSON.stringify(last) === JSON.stringify(result) ? last : result));
      setFault(result ? null : (diagnostics.find(({ severity }) => severity === "error")?.message ?? ""));
    });
    return () => asking.abort();
  }, [outline, sets, stop]);
  return { topology, fault };
}
