import dom from "kastro/dom";
import Css from "./Counter.css";

interface Props {
  id: string;
  start?: number;
}

export default function Counter({ id, start = 0 }: Props) {
  const Value = dom.output(id);
  let count = start;

  const add = (step: number) => {
    count += step;
    Value.value = `${count}`;
  };

  return (
    <div class={Css.Counter}>
      <button aria-label="Decrease" onClick={() => add(-1)}>−</button>
      <Value>{count}</Value>
      <button aria-label="Increase" onClick={() => add(1)}>+</button>
    </div>
  );
}
