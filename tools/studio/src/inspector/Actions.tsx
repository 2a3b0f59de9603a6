// What a transition does, or a state on each entry: it sets variables, and sends or holds a job.
import type { Setting, Sheet, Span } from "../engine/outline";
import { OF_ACTIONS, textOf, withNames } from "../text/attributes";
import { attributeAt, type Problem } from "../text/problems";
import { Attribute } from "./Attribute";

interface Props {
  sheet: Sheet;
  of: { settings: Setting[]; source: Span };
  problems: Problem[];
  setter: (name: string) => (text: string | null, gesture: string) => Promise<unknown>;
}

export function Actions({ sheet, of: { settings, source }, problems, setter }: Props) {
  const variable = sheet.members.find(({ element }) => element === "var")?.name;
  const own = (name: string) => ({
    value: textOf(settings, name),
    apply: setter(name),
    problems: problems.filter((problem) => attributeAt(problem, source) === name),
  });
  return (
    <>
      <Attribute
        param={OF_ACTIONS.set}
        placeholder={`such as [${variable ? `${variable}: ${variable} +` : "job.value:"} 1]`}
        {...own("set")}
      />
      <Attribute param={withNames(OF_ACTIONS.send, sheet, "output")} takesSeveral {...own("send")} />
      <Attribute param={OF_ACTIONS.job} placeholder="as it came, or new" {...own("job")} />
    </>
  );
}
