import { makeRows } from "./labels.js";

const [create, append, update, swap, clear, table] = document.querySelector("main").children;
const [body] = table.tBodies;
const template = document.createElement("template");
template.innerHTML = "<tr><td></td><td><a></a></td><td><button>x";
let selected;

const add = () => body.append(...makeRows((id, label) => {
  const row = template.content.firstChild.cloneNode(true);
  row.firstChild.textContent = id;
  row.children[1].firstChild.textContent = label;
  return row;
}));

body.onclick = ({ target }) => {
  const row = target.closest("tr");
  if (target.matches("button")) row.remove();
  else if (target.matches("a")) {
    if (selected) selected.className = "";
    (selected = row).className = "selected";
  }
};
create.onclick = () => {
  body.textContent = "";
  add();
};
append.onclick = add;
update.onclick = () => {
  for (let index = 0; index < body.rows.length; index += 10) body.rows[index].children[1].firstChild.firstChild.data += " !";
};
swap.onclick = () => {
  const [second, last] = [body.rows[1], body.rows[998]];
  if (!last) return;
  const next = last.nextSibling;
  body.insertBefore(last, second);
  body.insertBefore(second, next);
};
clear.onclick = () => {
  body.textContent = "";
};
