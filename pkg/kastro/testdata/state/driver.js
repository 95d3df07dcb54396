// Applies random updates to a page's signals and to plain values, and returns the first fault.
(seed, updates, render) => {
  const { store } = window;
  window.random ??= seed + 1;
  const pick = (count) => Math.floor(((window.random = (window.random * 48271) % 2147483647) / 2147483647) * count);
  const plain = { n: store.n.map((one) => one.value), text: store.text.value, lists: store.lists.map((one) => one.value) };
  const esc = (text) => text.replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const main = document.querySelector("main");

  const shape = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return esc(node.data);
    if (node.nodeType !== Node.ELEMENT_NODE) return "";
    const attributes = [...node.attributes].filter(({ name }) => name !== "id").map(({ name, value }) => ` ${name}="${value}"`);
    return `<${node.nodeName}${attributes.sort().join("")}>${[...node.childNodes].map(shape).join("")}</>`;
  };
  const nameOf = (row) => (row ? nameOf(row.parentElement.closest("[data-row]")) + "/" + row.dataset.row : "");
  const rows = () => new Map([...main.querySelectorAll("[data-row]")].map((row) => [nameOf(row), row]));

  const setText = () => (store.text.value = plain.text = ["", "<b>&amp;", 'say "hi"', "z" + pick(9)][pick(4)]);
  const setNumber = () => {
    const i = pick(3);
    store.n[i].value = plain.n[i] = pick(4);
  };
  const setList = () => {
    const i = pick(3);
    const list = [...plain.lists[i]];
    const [a, b] = [pick(list.length), pick(list.length)];
    const id = (window.serial = (window.serial ?? 100) + 1);
    const edit = pick(10);
    if (edit < 4 && list.length < 5) list.splice(pick(list.length + 1), 0, { id, label: "<" + id });
    else if (edit < 5) list.splice(a, 1);
    else if (edit < 6) list.reverse();
    else if (edit < 7) list.push(...list.splice(a, 1));
    else if (edit < 8 && list.length > 0) [list[a], list[b]] = [list[b], list[a]];
    else if (edit < 9 && list.length > 0) list[a] = { ...list[a], label: "new" + id };
    else if (pick(4) === 0) list.length = 0;
    store.lists[i].value = plain.lists[i] = list;
  };

  window.made ??= [];
  window.seen ??= new WeakSet(main.querySelectorAll("*"));
  for (let step = 0; step <= updates; step++) {
    const before = rows();
    // Focusing lays the page out, which is most of what a long run would cost.
    const [focusedName, focused] = (step < 100 && [...before][pick(before.size)]) || [];
    focused?.focus();
    if (step > 0) [setText, setNumber, setList, setList, () => store.batch(() => (setText(), setList(), setText()))][pick(5)]();

    const fresh = document.createElement("template");
    fresh.innerHTML = `<main>${render(plain, esc)}</main>`;
    const [got, want] = [shape(main), shape(fresh.content.firstChild)];
    if (got !== want) return `after update ${step} the page is\n${got}\nand not\n${want}`;
    const after = rows();
    for (const [name, row] of after) if (before.has(name) && before.get(name) !== row) return `update ${step} replaced the row ${name}`;
    if (after.has(focusedName) && document.activeElement !== focused) return `update ${step} took the focus from ${focusedName}`;
    const effects = main.querySelectorAll("u").length;
    if ((window.live ?? 0) !== effects) return `after update ${step}, ${window.live} effects run for ${effects} components`;
    for (const element of main.querySelectorAll("*")) {
      if (!window.seen.has(element)) window.made.push(new WeakRef(element));
      window.seen.add(element);
    }
  }
  return "";
}
