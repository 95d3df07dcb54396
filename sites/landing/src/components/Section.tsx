import Css from "./Section.css";

interface Props {
  id?: string;
  /** The page's first section has its h1. */
  heading?: "h1" | "h2";
  centered?: boolean;
  title: Kastro.Text;
  lead: Kastro.Text;
  children: Kastro.Child;
}

export default function Section({ id, heading: Heading = "h2", centered, title, lead, children }: Props) {
  return (
    <section id={id} class={[Css.Section, centered && Css.Centered]}>
      <Heading>{title}</Heading>
      <p class={Css.Intro}>{lead}</p>
      {children}
    </section>
  );
}
