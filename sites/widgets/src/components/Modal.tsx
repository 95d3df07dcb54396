import dom from "kastro/dom";
import Css from "./Modal.css";

interface Props {
  id: string;
  title: string;
  action: string;
  onConfirm: () => void;
  children: Kastro.Child;
}

/** A button that asks before it acts. The dialog element keeps the focus inside, and closes on Escape. */
export default function Modal({ id, title, action, onConfirm, children }: Props) {
  const Dialog = dom.dialog(id);

  const confirm = () => {
    Dialog.close();
    onConfirm();
  };

  // The content covers the dialog, so only a click on the backdrop has it as its target.
  const closeOnBackdrop = (event: MouseEvent) => {
    if (event.target === Dialog) Dialog.close();
  };

  return (
    <>
      <button aria-haspopup="dialog" onClick={() => Dialog.showModal()}>{action}…</button>
      <Dialog class={Css.Dialog} aria-labelledby={`${id}-title`} onClick={closeOnBackdrop}>
        <div class={Css.Content}>
          <h2 id={`${id}-title`}>{title}</h2>
          {children}
          <div class={Css.Actions}>
            <button onClick={() => Dialog.close()}>Cancel</button>
            <button onClick={confirm}>{action}</button>
          </div>
        </div>
      </Dialog>
    </>
  );
}
