import Layout from "../components/Layout";
import Examples from "../sections/Examples";
import Features from "../sections/Features";
import Hero from "../sections/Hero";
import Install from "../sections/Install";

export default () => (
  <Layout
    title={{ en: "Kastro: write components, ship almost nothing", tr: "Kastro: bileşen yazın, yükü geride bırakın" }}
    description={{
      en: "A static site generator in one Go binary. It turns TSX into HTML and the few statements that attach your handlers.",
      tr: "Go ile yazılmış, tek dosyalık statik site üreteci. TSX kodunu HTML’e ve işleyicilerinizi bağlayan birkaç satıra dönüştürür.",
    }}
  >
    <Hero />
    <Examples />
    <Features />
    <Install />
  </Layout>
);
