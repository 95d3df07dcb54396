import { Image } from "kastro/components";
import css from "kastro/css";
import Layout from "./Layout";

const Css = css`
  .article { max-width: 42rem; margin-inline: auto }
  .cover { border-radius: 0.75rem }
`;

interface Fields {
  title: string;
  description: string;
  cover: Kastro.Image;
  alt: string;
}

export default ({ frontmatter: { title, description, cover, alt }, url, children }: Kastro.LayoutProps<Fields>) => (
  <Layout title={title} description={description} card={cover} url={url}>
    <article class={Css.Article}>
      <Image src={cover} alt={alt} class={Css.Cover} width={672} height={288} densities={[1, 2]} priority />
      <h1>{title}</h1>
      {children}
    </article>
  </Layout>
);
