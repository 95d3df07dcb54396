import dom from "kastro/dom";

export default function Counter() {
  const Count = dom.output("count");
  let count = 0;
  return (
    <button onClick={() => Count.value = `${++count}`}>
      ♥ <Count>{count}</Count>
    </button>
  );
}
