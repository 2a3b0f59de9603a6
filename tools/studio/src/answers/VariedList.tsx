// Several parameters, each with the values that it may take as one line of text.
import { Plus, X } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../ui/IconButton";
import { Field, TextInput } from "./Field";
import { Picker } from "./Picker";
import { likeliestVariable, type Variable } from "./variables";

export interface VariedLine {
  name: string;
  values: string;
}

/** What the user has chosen, or else the likeliest parameter. */
export function useVariedLines(variables: Variable[], usual: (variable: Variable) => string) {
  const [own, setLines] = useState<VariedLine[]>([]);
  const linesOf = (variable: Variable | undefined) =>
    variable ? [{ name: variable.value, values: usual(variable) }] : [];
  const known = own.filter(({ name }) => variables.some(({ value }) => value === name));
  return { variables, lines: known.length ? known : linesOf(likeliestVariable(variables)), linesOf, setLines };
}

/** The sliders' settings, but for those of the parameters that are varied. */
export const setsBeside = (sets: readonly string[], lines: VariedLine[]): string[] =>
  sets.filter((setting) => !lines.some(({ name }) => setting.startsWith(`${name}=`)));

interface Props extends ReturnType<typeof useVariedLines> {
  /** Tells how values are written. */
  help: string;
}

export function VariedList({ variables, lines, linesOf, setLines, help }: Props) {
  const replace = (index: number, others: VariedLine[]) => setLines(lines.toSpliced(index, 1, ...others));
  const unused = variables.filter(({ value }) => !lines.some(({ name }) => name === value));
  return (
    <>
      {lines.map(({ name, values }, index) => (
        <Field key={index} label={index ? "and" : "Vary"}>
          <Picker
            label={`Parameter ${index + 1}`}
            choices={variables.filter((variable) => variable.value === name || unused.includes(variable))}
            value={name}
            onChange={(other) => replace(index, linesOf(variables.find(({ value }) => value === other)))}
          />
          <TextInput
            label={`Parameter ${index + 1}: values`}
            title={help}
            value={values}
            onChange={(text) => replace(index, [{ name, values: text }])}
          />
          {index > 0 && (
            <IconButton icon={X} label={`Remove parameter ${index + 1}`} onClick={() => replace(index, [])} />
          )}
        </Field>
      ))}
      {unused.length > 0 && (
        <button
          type="button"
          className="row-link"
          onClick={() => replace(lines.length, linesOf(likeliestVariable(unused)))}
        >
          <Plus aria-hidden /> Another parameter
        </button>
      )}
    </>
  );
}
