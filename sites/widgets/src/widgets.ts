const titles = {
  counter: "Counter",
  tabs: "Tabs",
  dropdown: "Dropdown",
  modal: "Modal",
  theme: "Theme toggle",
  form: "Validated form",
  table: "Sortable, filterable table",
  todo: "Todo list",
};

export const widgets = Object.entries(titles).map(([name, title]) => ({
  title,
  href: `${import.meta.env.BASE_URL}${name}/`,
}));
