import Css from "./Window.css";

/** A frame for code, dark in both themes. A wide one has its first pane beside the other two. */
export function Window({ wide, children }: { wide?: boolean; children: Kastro.Child }) {
  return <div class={[Css.Window, wide && Css.Wide]}>{children}</div>;
}

interface PaneProps {
  title: Kastro.Text;
  badge?: Kastro.Text;
  children: Kastro.Child;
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
