// Tells a count from a ratio that happens to be whole, as `size` does: by whether the model refuses a fraction.
import { useEffect, useState } from "react";
import { request } from "../engine/client";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { mayBeCount, type Valued } from "./scale";

/** Beyond this, whole steps are fine enough for either. */
const LARGEST_IN_DOUBT = 4;

const verdicts = new Map<string, Promise<boolean>>();
useProject.subscribe((now, before) => now.id !== before.id && verdicts.clear());

function takesFractions(name: string, text: string): Promise<boolean> {
  const { files, main } = useProject.getState();
  const verdict =
    verdicts.get(name) ??
    request({ command: "check", arguments: [main], options: { set: `${name}=${Number(text) + 0.5}` }, files }).then(
      ({ status }) => status === 0,
    );
  verdicts.set(name, verdict);
  return verdict;
}

export function useTakesFractions(name: string, valued: Valued | undefined): boolean {
  const [taker, setTaker] = useState<string | null>(null);
  const isSound = useModel(
    ({ standing, diagnostics }) => standing === "current" && diagnostics.every(({ severity }) => severity !== "error"),
  );
  const isInDoubt =
    valued && valued.info.type !== "whole" && mayBeCount(valued) && Number(valued.text) <= LARGEST_IN_DOUBT;
  const text = isInDoubt && isSound ? valued.text : null;
  useEffect(() => {
    if (text !== null) void takesFractions(name, text).then((takes) => takes && setTaker(name));
  }, [name, text]);
  return taker === name;
}
