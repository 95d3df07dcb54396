import Code from "../components/Code";
import Command from "../components/Command";
import Layout from "../components/Layout";
import Section from "../components/Section";
import { Pane, Window } from "../components/Window";
import counterSource from "../examples/Counter.tsx?raw";
import Css from "./start.css";

export const route = { tr: "/baslangic" };

function Step({ title, text, children }: { title: Kastro.Text; text: Kastro.Text; children: Kastro.Child }) {
  return (
    <li>
      <div>
        <h2>{title}</h2>
        <p>{text}</p>
      </div>
      {children}
    </li>
  );
}

const lead = {
  en: "From a clone of the repository to a live page, in four steps.",
  tr: "Deponun klonundan çalışan bir sayfaya, dört adımda.",
};

export default () => (
  <Layout title={{ en: "Get started with Kastro", tr: "Kastro’ya başlangıç" }} description={lead}>
    <Section heading="h1" title={{ en: "Get started", tr: "Başlangıç" }} lead={lead}>
      <ol class={Css.Steps}>
        <Step
          title={{ en: "Install", tr: "Kurun" }}
          text={{ en: "Run this in your clone. It needs Go 1.26 or later.", tr: "Bunu klonunuzda çalıştırın. Go 1.26 veya üstü gerekir." }}
        >
          <Command id="install" text="go install ./cmd/kastro" />
        </Step>
        <Step
          title={{ en: "Write a page", tr: "Bir sayfa yazın" }}
          text={{
            en: "One file is a whole site. Kastro adds the doctype, the head and the script.",
            tr: "Tek dosya bir site için yeter. Doctype’ı, head’i ve betiği Kastro ekler.",
          }}
        >
          <Window>
            <Pane title="hello/src/pages/index.tsx">
              <Code source={counterSource} />
            </Pane>
          </Window>
        </Step>
        <Step
          title={{ en: "Look at it", tr: "Sonuca bakın" }}
          text={{ en: "This serves the site on your machine, and follows your edits.", tr: "Bu komut siteyi bilgisayarınızda sunar ve değişikliklerinizi izler." }}
        >
          <Command id="serve" text="kastro serve hello" />
        </Step>
        <Step
          title={{ en: "Build it", tr: "Derleyin" }}
          text={{ en: "Then copy hello/dist to any static host.", tr: "Sonra hello/dist klasörünü herhangi bir statik sunucuya kopyalayın." }}
        >
          <Command id="build" text="kastro build hello" />
        </Step>
      </ol>
    </Section>
  </Layout>
);
