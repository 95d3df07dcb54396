const PATHS = {
  pointer: "M4.5 3.5l11 5-4.8 1.7-1.7 4.8z",
  play: "M6.5 4.5l9 5.5-9 5.5z",
  minus: "M5 10h10",
  plus: "M5 10h10M10 5v10",
  fit: "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
  undo: "M7.5 4.5L4 8l3.5 3.5M4 8h8a3.75 3.75 0 010 7.5H9",
  theme: "M10 3.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM10 3.5v13M10 7h5.5M10 10h6.5M10 13h5.5",
  keys: "M3.5 5.5h13v9h-13zM7 12h6M6.5 8.5h.01M10 8.5h.01M13.5 8.5h.01",
  search: "M9 4a5 5 0 100 10A5 5 0 009 4zM13 13l3 3",
};

export default ({ name }: { name: keyof typeof PATHS }) => (
  <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={PATHS[name]} /></svg>
);
