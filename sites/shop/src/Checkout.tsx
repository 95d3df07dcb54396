import { For, type ReadonlySignal, type Signal, computed, signal } from "kastro/state";
import css from "./shop.css";

interface Point {
  id: string;
  name: string;
  hours: string;
}

export interface Order {
  name: string;
  email: string;
  point: Point;
}

interface Entry {
  text: Signal<string>;
  /** Its fault is shown once the visitor has left it, or has tried to order. */
  isSeen: Signal<boolean>;
  fault: ReadonlySignal<string>;
}

function entry(check: (text: string) => string): Entry {
  const text = signal("");
  return { text, isSeen: signal(false), fault: computed(() => check(text.value.trim())) };
}

function Field({ id, label, type, of }: { id: string; label: string; type: string; of: Entry }) {
  const shown = (): string => (of.isSeen.value ? of.fault.value : "");
  return (
    <div class={css.field}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type={type}
        autocomplete={id}
        value={of.text}
        aria-invalid={() => !!shown()}
        aria-describedby={`${id}-fault`}
        onInput={(event) => (of.text.value = event.currentTarget.value)}
        onBlur={() => (of.isSeen.value = true)}
      />
      <p id={`${id}-fault`} class={css.fault}>{shown}</p>
    </div>
  );
}

export default function Checkout({ onOrder }: { onOrder: (order: Order) => void }) {
  const name = entry((text) => (text ? "" : "Enter your name."));
  const email = entry((text) => (/^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(text) ? "" : "Enter an address like name@example.com."));
  const point = entry((text) => (text ? "" : "Choose where to pick it up."));
  const points = signal<Point[]>([]);
  const failed = signal(false);
  const load = async (): Promise<void> => {
    failed.value = false;
    try {
      const response = await fetch(`${import.meta.env.BASE_URL}pickup-points.json`);
      points.value = (await response.json()) as Point[];
    } catch {
      failed.value = true;
    }
  };
  void load();

  const submit = (event: Kastro.EventOn<HTMLFormElement>): void => {
    event.preventDefault();
    for (const { isSeen } of [name, email, point]) isSeen.value = true;
    const chosen = points.value.find(({ id }) => id === point.text.value);
    if (chosen && !name.fault.value && !email.fault.value) onOrder({ name: name.text.value, email: email.text.value, point: chosen });
    else (event.currentTarget.querySelector<HTMLElement>("[aria-invalid=true]") ?? event.currentTarget.querySelector<HTMLElement>("[name=point]"))?.focus();
  };
  const waiting = () => (failed.value ? <p>The list did not load. <button type="button" onClick={load}>Try again</button></p> : <p>Loading…</p>);
  return (
    <form class={css.checkout} novalidate onSubmit={submit}>
      <h2>Your details</h2>
      <Field id="name" label="Name" type="text" of={name} />
      <Field id="email" label="Email" type="email" of={email} />
      <fieldset>
        <legend>Pick it up at</legend>
        <For each={points} fallback={waiting}>
          {({ id, name: place, hours }) => (
            <label class={css.check}><input type="radio" name="point" onChange={() => (point.text.value = id)} /> {place} <small>{hours}</small></label>
          )}
        </For>
        <p id="point-fault" class={css.fault}>{() => point.isSeen.value && point.fault.value}</p>
      </fieldset>
      <button id="order">Place the order</button>
    </form>
  );
}
