const find = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag) => document.querySelector(tag)!;
const body = find("tbody");
const headers = document.querySelectorAll("th");

find("input").oninput = (event) => {
  const query = (event.target as HTMLInputElement).value.toLowerCase();
  let shown = 0;
  for (const row of body.rows) {
    row.hidden = ![...row.cells].some((cell) => cell.textContent.toLowerCase().includes(query));
    if (!row.hidden) shown++;
  }
  find("output").value = `${shown}`;
};

headers.forEach((header, column) => {
  (header.firstChild as HTMLElement).onclick = () => {
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    for (const other of headers) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const text = (row: HTMLTableRowElement) => row.cells[column].textContent;
    body.append(...[...body.rows].sort((a, b) => sign * text(a).localeCompare(text(b), "en", { numeric: true })));
  };
});
