import Example from "../components/Example";
import Section from "../components/Section";
import Tabs from "../components/Tabs";
import Greeting from "../examples/Greeting";
import greetingSource from "../examples/Greeting.tsx?raw";
import Planets from "../examples/Planets";
import planetsSource from "../examples/Planets.tsx?raw";
import Primes from "../examples/Primes";
import primesSource from "../examples/Primes.tsx?raw";
import Css from "./Examples.css";

const examples = [
  {
    name: "Planets",
    Component: Planets,
    source: planetsSource,
    title: { en: "Lists", tr: "Listeler" },
    note: {
      en: "The handler ships once, with only the data that it reads. The names stay out of the script.",
      tr: "İşleyici bir kez ve yalnızca okuduğu veriyle gider. Gezegen adları betiğe girmez.",
    },
  },
  {
    name: "Greeting",
    Component: Greeting,
    source: greetingSource,
    title: { en: "Languages", tr: "Diller" },
    note: {
      en: "Each language gets a script of its own. Switch this page to Turkish and look again.",
      tr: "Her dilin kendi betiği olur. Sayfayı İngilizceye çevirip yeniden bakın.",
    },
  },
  {
    name: "Primes",
    Component: Primes,
    source: primesSource,
    title: { en: "No handlers", tr: "İşleyicisiz" },
    note: {
      en: "Code that only makes markup stays in the build. A page with nothing live has no script.",
      tr: "Yalnızca HTML üreten kod derlemede kalır. Etkileşimi olmayan sayfada betik de olmaz.",
    },
  },
] as const;

export default function Examples() {
  const tabs = examples.map(({ name, Component, source, title, note }) => ({
    title,
    content: (
      <>
        <p class={Css.Note}>{note}</p>
        <Example name={name} source={source} wide>
          <Component />
        </Example>
      </>
    ),
  }));

  return (
    <Section
      id="examples"
      title={{ en: "A script short enough to read", tr: "Okunacak kadar kısa bir betik" }}
      lead={{
        en: "There are no directives to learn. Kastro sees what a component does in the browser, and leaves out the rest. Each script here is the compiler’s own output for a page with that one component.",
        tr: "Öğrenmeniz gereken bir yönerge yok. Kastro, bileşenin tarayıcıda ne yaptığını görür ve gerisini atar. Buradaki her betik, yalnızca o bileşeni içeren bir sayfa için derleyicinin ürettiği çıktıdır.",
      }}
    >
      <Tabs id="example" label={{ en: "Examples", tr: "Örnekler" }} tabs={tabs} />
    </Section>
  );
}
