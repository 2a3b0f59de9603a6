// A labelled line of a small form.
import type { ReactNode } from "react";

export function Field({ label, title, children }: { label: string; title?: string; children: ReactNode }) {
  return (
    <div className="answers-field" title={title}>
      <span aria-hidden>{label}</span>
      {children}
    </div>
  );
}

interface TextProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  placeholder?: string;
  title?: string;
}

export function TextInput({ label, onChange, ...rest }: TextProps) {
  return (
    <input
      aria-label={label}
      spellCheck={false}
      autoCapitalize="off"
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}

export function TextField(props: TextProps) {
  return (
    <Field label={props.label} title={props.title}>
      <TextInput {...props} />
    </Field>
  );
}
