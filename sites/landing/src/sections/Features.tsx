import Icon, { type IconName } from "../components/Icon";
import Section from "../components/Section";
import Css from "./Features.css";

const features: { icon: IconName; title: Kastro.Text; text: Kastro.Text }[] = [
  {
    icon: "box",
    title: { en: "No Node needed", tr: "Node gerekmez" },
    text: {
      en: "The JavaScript engine, the bundler and the minifiers are all inside the binary.",
      tr: "JavaScript motoru, paketleyici ve küçültücüler programın içinde gelir.",
    },
  },
  {
    icon: "code",
    title: { en: "The TSX you know", tr: "Bildiğiniz TSX" },
    text: {
      en: "Props, loops, async components and npm packages, but no React hooks. Put handlers at any depth.",
      tr: "Prop’lar, döngüler, async bileşenler ve npm paketleri; React hook’ları ise yok. Her derinlikte işleyici bağlayın.",
    },
  },
  {
    icon: "drop",
    title: { en: "Scoped styles", tr: "Çakışmayan stiller" },
    text: {
      en: "Import plain CSS and get short names that never clash. A page links only the sheets it imports.",
      tr: "Düz CSS’i içe aktarın; adlar kısalır ve çakışmaz. Her sayfa yalnızca içe aktardığı stilleri yükler.",
    },
  },
  {
    icon: "globe",
    title: { en: "Languages built in", tr: "Yerleşik dil desteği" },
    text: {
      en: "Write translations side by side. Each language gets its own pages, URLs and hreflang links.",
      tr: "Çevirileri yan yana yazın. Her dilin kendi sayfaları, adresleri ve hreflang bağlantıları olur.",
    },
  },
  {
    icon: "bolt",
    title: { en: "Ready to host", tr: "Yayına hazır" },
    text: {
      en: "Minified, hashed, and compressed ahead of time with Brotli and gzip. The same sources give the same bytes.",
      tr: "Küçültülmüş, içeriğine göre adlandırılmış, Brotli ve gzip ile sıkıştırılmış. Aynı kaynak aynı baytları verir.",
    },
  },
  {
    icon: "target",
    title: { en: "Errors that point", tr: "Yerini gösteren hatalar" },
    text: {
      en: "A fault names its file and line, with a hint. A failed build leaves the last good one whole.",
      tr: "Hata, dosyasını ve satırını bir ipucuyla bildirir. Başarısız derleme, son sağlam çıktıyı bozmaz.",
    },
  },
];

export default function Features() {
  return (
    <Section
      id="features"
      title={{ en: "One binary does the whole build", tr: "Bütün derleme tek programda" }}
      lead={{
        en: "Components go in, and out comes a folder that any static host can serve.",
        tr: "Bileşenler girer, her statik sunucunun yayımlayabileceği bir klasör çıkar.",
      }}
    >
      <ul class={Css.Features}>
        {features.map(({ icon, title, text }) => (
          <li>
            <Icon name={icon} />
            <h3>{title}</h3>
            <p>{text}</p>
          </li>
        ))}
      </ul>
    </Section>
  );
}
