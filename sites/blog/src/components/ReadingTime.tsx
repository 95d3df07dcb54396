import dom from "kastro/dom";
import Css from "./ReadingTime.css";

const minutes = (words: number) => `${words} words take ${Math.ceil(words / 220)} min`;

export default function ReadingTime({ words }: { words: number }) {
  const Answer = dom.output("Answer");
  return (
    <p class={Css.Panel}>
      <input
        type="range"
        aria-label="Words"
        min="100"
        max="5500"
        step="100"
        value={words}
        onInput={(event) => dom.text.update(Answer, minutes(event.currentTarget.valueAsNumber))}
      />
      <Answer>{minutes(words)}</Answer>
    </p>
  );
}
