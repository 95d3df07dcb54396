const [form, list, left, filter, clear] = document.querySelector("main").children;
const template = document.createElement("template");
template.innerHTML = "<li><input type=checkbox><label></label><input class=edit><button>Remove</button>";
const rows = new Map();

function update() {
  const todos = [...rows.keys()];
  const open = todos.filter((todo) => !todo.done).length;
  let last;
  for (const [todo, row] of rows) {
    row.className = todo.done ? "done" : "";
    if (filter.value !== "all" && todo.done !== (filter.value === "done")) row.remove();
    else {
      if (!row.isConnected) list.insertBefore(row, last ? last.nextSibling : list.firstChild);
      last = row;
    }
  }
  left.textContent = `${open} left`;
  clear.hidden = open === todos.length;
  localStorage.todos = JSON.stringify(todos);
}

function remove(todo) {
  rows.get(todo).remove();
  rows.delete(todo);
}

function add(todo) {
  const row = template.content.firstChild.cloneNode(true);
  const [box, label, edit, button] = row.children;
  edit.remove();
  label.textContent = todo.text;
  box.checked = todo.done;
  box.onchange = () => {
    todo.done = box.checked;
    update();
  };
  label.ondblclick = () => {
    edit.value = todo.text;
    label.replaceWith(edit);
  };
  edit.onkeydown = (event) => {
    if (event.key === "Enter") label.textContent = todo.text = edit.value;
    if (event.key === "Enter" || event.key === "Escape") edit.replaceWith(label);
    update();
  };
  button.onclick = () => {
    remove(todo);
    update();
  };
  rows.set(todo, row);
}

form.onsubmit = (event) => {
  event.preventDefault();
  const text = form.elements.text.value.trim();
  if (text) add({ text, done: false });
  form.reset();
  update();
};
filter.onchange = update;
clear.onclick = () => {
  for (const todo of rows.keys()) if (todo.done) remove(todo);
  update();
};
JSON.parse(localStorage.todos ?? "[]").forEach(add);
update();
