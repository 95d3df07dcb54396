const find = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag) => document.querySelector(tag)!;
const input = find("input");
const list = find("ul");

const count = () => {
  find("output").value = `${list.querySelectorAll("input:not(:checked)").length}`;
};

find("form").onsubmit = (event) => {
  event.preventDefault();
  const title = input.value.trim();
  if (!title) return;
  const task = find("template").content.cloneNode(true) as DocumentFragment;
  task.querySelector("span")!.textContent = title;
  list.append(task);
  input.value = "";
  count();
};

list.onchange = count;

list.onclick = (event) => {
  const target = event.target as Element;
  if (!target.matches("button")) return;
  target.closest("li")!.remove();
  input.focus();
  count();
};
