const form = document.forms[0];
const inputs = [...form.querySelectorAll("input")];

const checks: Record<string, (value: string) => string> = {
  name: (value) => (value.trim() ? "" : "Enter your name."),
  email: (value) => (/^\S+@\S+\.\S+$/.test(value) ? "" : "Enter a valid address."),
  password: (value) => (value.length >= 8 ? "" : "Use 8 characters or more."),
};

/** Shows what is wrong with an input, and returns that. */
const check = (input: HTMLInputElement) => {
  const problem = checks[input.name](input.value);
  input.nextElementSibling!.textContent = problem;
  input.ariaInvalid = `${!!problem}`;
  return problem;
};

form.onchange = (event) => check(event.target as HTMLInputElement);

form.onsubmit = (event) => {
  event.preventDefault();
  const [invalid] = inputs.filter(check);
  if (invalid) invalid.focus();
  else document.getElementById("status")!.textContent = `Welcome, ${inputs[0].value}.`;
};
