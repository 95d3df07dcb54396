import dom from "kastro/dom";
import Css from "./Form.css";

interface Field {
  name: string;
  label: string;
  type: string;
  autocomplete: string;
  /** Returns what is wrong with a value, or "". */
  check: (value: string) => string;
}

interface Props {
  fields: Field[];
  action: string;
  onSubmit: (data: FormData) => void;
}

export default function Form({ fields, action, onSubmit }: Props) {
  const rows = fields.map((field) => ({
    ...field,
    Input: dom.input(field.name),
    Message: dom.p(`${field.name}-error`),
  }));

  const validate = ({ Input, Message, check }: (typeof rows)[number]) => {
    const problem = check(Input.value);
    Message.textContent = problem;
    Input.ariaInvalid = `${problem !== ""}`;
    return problem === "";
  };

  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const [invalid] = rows.filter((row) => !validate(row));
    if (invalid) invalid.Input.focus();
    else onSubmit(new FormData(event.target as HTMLFormElement));
  };

  return (
    <form class={Css.Form} method="post" novalidate onSubmit={submit}>
      {rows.map((row) => (
        <>
          <label for={row.name}>{row.label}</label>
          <row.Input
            name={row.name}
            type={row.type}
            autocomplete={row.autocomplete}
            aria-describedby={row.Message.id}
            onChange={() => validate(row)}
          />
          <row.Message class={Css.Message} aria-live="polite" />
        </>
      ))}
      <button>{action}</button>
    </form>
  );
}
