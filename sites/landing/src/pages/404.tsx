import Action from "../components/Action";
import Layout from "../components/Layout";
import Section from "../components/Section";
import { home } from "../links";

const title = { en: "Page not found", tr: "Sayfa bulunamadı" };
const lead = { en: "There is nothing at this address.", tr: "Bu adreste bir şey yok." };

export default () => (
  <Layout title={title} description={lead}>
    <Section heading="h1" centered title={title} lead={lead}>
      <Action href={home}>{{ en: "Go to the home page", tr: "Ana sayfaya dönün" }}</Action>
    </Section>
  </Layout>
);
