import Action from "../components/Action";
import Command from "../components/Command";
import Section from "../components/Section";
import { start } from "../links";
import Css from "./Install.css";

export default function Install() {
  return (
    <Section
      centered
      title={{ en: "Try it from a clone", tr: "Depoyu klonlayıp deneyin" }}
      lead={{
        en: "Kastro is young: it has no release yet. With Go installed, one command in a clone of the repository installs it.",
        tr: "Kastro henüz genç: yayımlanmış bir sürümü yok. Go kuruluysa deponun klonunda tek bir komutla kurulur.",
      }}
    >
      <div class={Css.Install}>
        <Command id="install" text="go install ./cmd/kastro" />
        <Action href={start}>{{ en: "Build your first page", tr: "İlk sayfanızı yapın" }}</Action>
      </div>
    </Section>
  );
}
