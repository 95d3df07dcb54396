import dom from "kastro/dom";
import Css from "./Table.css";

interface Props<Row> {
  id: string;
  columns: { key: keyof Row; title: string }[];
  rows: Row[];
}

/** Sorts and filters the rows that are already on the page, so the data is sent once. */
export default function Table<Row extends Record<keyof Row, string | number>>({ id, columns, rows }: Props<Row>) {
  const Head = dom.tr(`${id}-head`);
  const Body = dom.tbody(`${id}-body`);
  const Count = dom.output(`${id}-count`);

  const filter = (event: Event) => {
    const query = (event.target as HTMLInputElement).value.toLowerCase();
    let shown = 0;
    for (const row of Body.rows) {
      row.hidden = ![...row.cells].some((cell) => cell.textContent.toLowerCase().includes(query));
      if (!row.hidden) shown++;
    }
    Count.value = `${shown}`;
  };

  const sort = (column: number) => {
    const header = Head.cells[column];
    const ascending = header.ariaSort !== "ascending";
    for (const cell of Head.cells) cell.ariaSort = null;
    header.ariaSort = ascending ? "ascending" : "descending";

    const text = (row: HTMLTableRowElement) => row.cells[column].textContent;
    const sign = ascending ? 1 : -1;
    Body.append(...[...Body.rows].sort((a, b) => sign * text(a).localeCompare(text(b), "en", { numeric: true })));
  };

  return (
    <>
      <input type="search" aria-label="Filter" placeholder="Filter" onInput={filter} />
      <table class={Css.Table}>
        <caption>
          <Count>{rows.length}</Count> of {rows.length} rows
        </caption>
        <thead>
          <Head>
            {columns.map(({ title }, index) => (
              <th scope="col">
                <button onClick={() => sort(index)}>{title}</button>
              </th>
            ))}
          </Head>
        </thead>
        <Body>
          {rows.map((row) => (
            <tr>{columns.map(({ key }) => <td>{row[key]}</td>)}</tr>
          ))}
        </Body>
      </table>
    </>
  );
}
