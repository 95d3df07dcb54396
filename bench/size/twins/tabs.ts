const tabs = document.querySelectorAll<HTMLElement>("[role=tab]");
const panels = document.querySelectorAll<HTMLElement>("[role=tabpanel]");

const select = (next: number) => {
  tabs.forEach((tab, index) => {
    const active = index === next;
    tab.ariaSelected = `${active}`;
    tab.tabIndex = active ? 0 : -1;
    panels[index].hidden = !active;
  });
  tabs[next].focus();
};

tabs.forEach((tab, index) => {
  tab.onclick = () => select(index);
  tab.onkeydown = ({ key }) => {
    if (key === "ArrowRight") select((index + 1) % tabs.length);
    if (key === "ArrowLeft") select((index || tabs.length) - 1);
  };
});
