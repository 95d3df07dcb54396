import dom from "kastro/dom";
import Css from "./Tabs.css";

interface Props {
  id: string;
  label: string;
  tabs: { title: string; content: Kastro.Child }[];
}

export default function Tabs({ id, label, tabs }: Props) {
  const items = tabs.map((tab, index) => ({
    ...tab,
    Tab: dom.button(`${id}-tab-${index}`),
    Panel: dom.div(`${id}-panel-${index}`),
  }));
  let selected = 0;

  const select = (next: number) => {
    selected = next;
    items.forEach(({ Tab, Panel }, index) => {
      const active = index === next;
      Tab.ariaSelected = `${active}`;
      Tab.tabIndex = active ? 0 : -1;
      Panel.hidden = !active;
      if (active) Tab.focus();
    });
  };

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "ArrowRight") select((selected + 1) % items.length);
    if (event.key === "ArrowLeft") select((selected + items.length - 1) % items.length);
  };

  return (
    <>
      <div role="tablist" aria-label={label} class={Css.List} onKeyDown={onKeyDown}>
        {items.map(({ title, Tab, Panel }, index) => (
          <Tab
            role="tab"
            aria-controls={Panel.id}
            aria-selected={index === selected}
            tabindex={index === selected ? 0 : -1}
            onClick={() => select(index)}
          >
            {title}
          </Tab>
        ))}
      </div>
      {items.map(({ content, Tab, Panel }, index) => (
        <Panel role="tabpanel" aria-labelledby={Tab.id} tabindex={0} hidden={index !== selected}>
          {content}
        </Panel>
      ))}
    </>
  );
}
