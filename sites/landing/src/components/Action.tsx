import Css from "./Action.css";
import Icon from "./Icon";

interface Props {
  href: Kastro.Text;
  quiet?: boolean;
  children: Kastro.Child;
}

/** A link that looks like a button. */
export default function Action({ href, quiet, children }: Props) {
  return (
    <a class={[Css.Action, quiet && Css.Quiet]} href={href}>
      {children}
      {!quiet && <Icon name="arrow" />}
    </a>
  );
}
