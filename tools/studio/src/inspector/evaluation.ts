// What the command `evaluate` gives, as doc/expressions.md defines it.
import { useEffect, useRef, useState } from "react";
import { request } from "../engine/client";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { whileOpen } from "../state/whileOpen";

/** In base units. What is infinite is null. */
export interface Law {
  unit: string;
  mean: number | null;
  cv: number | null;
  p5: number | null;
  p50: number | null;
  p95: number | null;
  p99: number | null;
  from: number;
  to: number;
  below: number;
  above: number;
  atoms: [value: number, probability: number][];
  density: [value: number, density: number][];
}

export interface ValuePart {
  label: string | null;
  text: string;
  /** Null if it is faulty, or has not been evaluated. */
  kind?: string | null;
  value?: string | null;
  law?: Law;
}

export interface Evaluation extends Omit<ValuePart, "label"> {
  function: string | null;
  items?: ValuePart[];
  arguments?: ValuePart[];
  alike?: ValuePart[];
}

/** Where an expression stands: the path of a block, or "" for the universe, and the name of its parameter. */
export interface Scope {
  block: string;
  param: string | null;
}

export async function evaluate(text: string, { block, param }: Scope, alike = false): Promise<Evaluation | null> {
  const { files, main } = useProject.getState();
  const options = { block: block || null, param, alike };
  return (await request<Evaluation>({ command: "evaluate", arguments: [text, main], options, files }, whileOpen()))
    .result;
}

/** Keeps up with the text and the model, one request at a time. Until then it is that of an earlier text. */
export function useEvaluation(text: string | null, { block, param }: Scope): Evaluation | null {
  const [known, setKnown] = useState<{ block: string; evaluation: Evaluation | null } | null>(null);
  const outline = useModel((model) => model.outline);
  const lastRequest = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    lastRequest.current = lastRequest.current.then(async () => {
      if (isWanted) setKnown(text === null ? null : { block, evaluation: await evaluate(text, { block, param }) });
    });
    return () => void (isWanted = false);
  }, [text, block, param, outline]);
  return text !== null && known?.block === block ? known.evaluation : null;
}
