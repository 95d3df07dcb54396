import dom from "kastro/dom";
import Css from "./Tabs.css";

interface Props {
  id: string;
  label: Kastro.Text;
  tabs: { title: Kastro.Text; content: Kastro.Child }[];
}

export default function Tabs({ id, label, tabs }: Props) {
  const List = dom.div(id);
  const panelId = (index: number) => `${id}-panel-${index}`;
  const tabId = (index: number) => `${id}-tab-${index}`;

  const select = (next: number) => {
    List.querySelectorAll("button").forEach((tab, index) => {
      const active = index === next;
      tab.ariaSelected = `${active}`;
      tab.tabIndex = active ? 0 : -1;
      dom.div(panelId(index)).hidden = !active;
      if (active) tab.focus();
    });
  };

  const move = (event: KeyboardEvent, from: number) => {
    if (event.key === "ArrowRight") select((from + 1) % tabs.length);
    if (event.key === "ArrowLeft") select((from || tabs.length) - 1);
  };

  return (
    <>
      <List role="tablist" aria-label={label} class={Css.List}>
        {tabs.map(({ title }, index) => (
          <button
            id={tabId(index)}
            role="tab"
            aria-controls={panelId(index)}
            aria-selected={index === 0}
            tabindex={index === 0 ? 0 : -1}
            onClick={() => select(index)}
            onKeyDown={(event: KeyboardEvent) => move(event, index)}
          >
            {title}
          </button>
        ))}
      </List>
      {tabs.map(({ content }, index) => (
        <div id={panelId(index)} role="tabpanel" aria-labelledby={tabId(index)} class={Css.Panel} hidden={index > 0}>
          {content}
        </div>
      ))}
    </>
  );
}
