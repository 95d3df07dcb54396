import Action from "../components/Action";
import Example from "../components/Example";
import Counter from "../examples/Counter";
import counterSource from "../examples/Counter.tsx?raw";
import { start } from "../links";
import Css from "./Hero.css";

export default function Hero() {
  return (
    <section class={Css.Hero}>
      <div>
        <p class={Css.Kicker}>{{ en: "A static site generator in one Go binary", tr: "Go ile yazılmış, tek dosyalık statik site üreteci" }}</p>
        <h1>
          {{ en: "Write components.", tr: "Bileşen yazın." }} <em>{{ en: "Ship almost nothing.", tr: "Yükü geride bırakın." }}</em>
        </h1>
        <p class={Css.Pitch}>
          {{
            en: "Kastro runs your TSX at build time. Visitors get finished HTML and the few statements that attach your handlers. No framework runtime, no hydration.",
            tr: "Kastro, TSX kodunuzu derleme sırasında çalıştırır. Ziyaretçiye yalnızca hazır HTML ve olay işleyicilerinizi bağlayan birkaç satır gider. Framework kodu yok, hidrasyon yok.",
          }}
        </p>
        <div class={Css.Actions}>
          <Action href={start}>{{ en: "Get started", tr: "Başlayın" }}</Action>
          <Action href="#examples" quiet>{{ en: "See what ships", tr: "Çıktıyı görün" }}</Action>
        </div>
      </div>
      <Example name="Counter" source={counterSource}>
        <Counter />
      </Example>
    </section>
  );
}
