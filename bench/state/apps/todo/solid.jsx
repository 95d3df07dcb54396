import { For, createEffect, createSignal } from "solid-js";

function newTodo(fields) {
  const [text, setText] = createSignal(fields.text);
  const [done, setDone] = createSignal(fields.done);
  return { text, setText, done, setDone };
}

function Item({ todo, remove }) {
  const [editing, setEditing] = createSignal(false);
  const save = (event) => {
    if (event.key === "Enter") todo.setText(event.target.value);
    if (event.key === "Enter" || event.key === "Escape") setEditing(false);
  };
  return (
    <li class={todo.done() ? "done" : ""}>
      <input type="checkbox" checked={todo.done()} onChange={() => todo.setDone(!todo.done())} />
      {editing() ? <input class="edit" value={todo.text()} onKeyDown={save} /> : <label onDblClick={() => setEditing(true)}>{todo.text()}</label>}
      <button onClick={remove}>Remove</button>
    </li>
  );
}

export default function App() {
  const [todos, setTodos] = createSignal(JSON.parse(localStorage.todos ?? "[]").map(newTodo));
  const [filter, setFilter] = createSignal("all");
  const shown = () => todos().filter((todo) => filter() === "all" || todo.done() === (filter() === "done"));
  const open = () => todos().filter((todo) => !todo.done());
  createEffect(() => (localStorage.todos = JSON.stringify(todos().map((todo) => ({ text: todo.text(), done: todo.done() })))));
  const add = (event) => {
    event.preventDefault();
    const text = event.target.elements.text.value.trim();
    if (text) setTodos([...todos(), newTodo({ text, done: false })]);
    event.target.reset();
  };
  return (
    <main>
      <form onSubmit={add}><input name="text" /></form>
      <ul><For each={shown()}>{(todo) => <Item todo={todo} remove={() => setTodos(todos().filter((other) => other !== todo))} />}</For></ul>
      <p id="left">{open().length} left</p>
      <select onChange={(event) => setFilter(event.target.value)}><option>all</option><option>open</option><option>done</option></select>
      <button id="clear" hidden={open().length === todos().length} onClick={() => setTodos(open())}>Clear done</button>
    </main>
  );
}
