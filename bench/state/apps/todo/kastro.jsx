import { For, effect, signal } from "kastro/state";

const newTodo = ({ text, done }) => ({ text: signal(text), done: signal(done) });

function Item({ todo, remove }) {
  const editing = signal(false);
  const save = (event) => {
    if (event.key === "Enter") todo.text.value = event.target.value;
    if (event.key === "Enter" || event.key === "Escape") editing.value = false;
  };
  return (
    <li class={() => (todo.done.value ? "done" : "")}>
      <input type="checkbox" checked={todo.done} onChange={() => (todo.done.value = !todo.done.value)} />
      {() => (editing.value ? <input class="edit" value={todo.text} onKeyDown={save} /> : <label onDblClick={() => (editing.value = true)}>{todo.text}</label>)}
      <button onClick={remove}>Remove</button>
    </li>
  );
}

export default function App() {
  const todos = signal(JSON.parse(localStorage.todos ?? "[]").map(newTodo));
  const filter = signal("all");
  const shown = () => todos.value.filter((todo) => filter.value === "all" || todo.done.value === (filter.value === "done"));
  const open = () => todos.value.filter((todo) => !todo.done.value);
  effect(() => (localStorage.todos = JSON.stringify(todos.value)));
  const add = (event) => {
    event.preventDefault();
    const text = event.target.elements.text.value.trim();
    if (text) todos.value = [...todos.value, newTodo({ text, done: false })];
    event.target.reset();
  };
  return (
    <main>
      <form onSubmit={add}><input name="text" /></form>
      <ul><For each={shown}>{(todo) => <Item todo={todo} remove={() => (todos.value = todos.value.filter((other) => other !== todo))} />}</For></ul>
      <p id="left">{() => open().length} left</p>
      <select onChange={(event) => (filter.value = event.target.value)}><option>all</option><option>open</option><option>done</option></select>
      <button id="clear" hidden={() => open().length === todos.value.length} onClick={() => (todos.value = open())}>Clear done</button>
    </main>
  );
}
