import type { Text } from "../text";
import Css from "./Section.css";

interface Props {
  id?: string;
  /** The page's first section has its h1. */
  heading?: "h1" | "h2";
  centered?: boolean;
  title: Text;
  lead: Text;
  children: unknown;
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
