import dom from "kastro/dom";

export default function Greeting() {
  const Reply = dom.output("reply");
  const greet = () => {
    Reply.value = dom.i18n({ en: "Hello!", tr: "Merhaba!" });
  };
  return (
    <>
      <button onClick={greet}>
        {{ en: "Say hello", tr: "Selam ver" }}
      </button>
      <Reply />
    </>
  );
}
