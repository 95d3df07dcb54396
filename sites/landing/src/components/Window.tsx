import type { Text } from "../text";
import Css from "./Window.css";

/** A frame for code, dark in both themes. A wide one has its first pane beside the other two. */
export function Window({ wide, children }: { wide?: boolean; children: unknown }) {
  return <div class={[Css.Window, wide && Css.Wide]}>{children}</div>;
}

interface PaneProps {
  title: Text;
  badge?: Text;
  children: unknown;
}

export function Pane({ title, badge, children }: PaneProps) {
  return (
    <figure class={Css.Pane}>
      <figcaption>
        {title}
        {badge && <strong>{badge}</strong>}
      </figcaption>
      {children}
    </figure>
  );
}
