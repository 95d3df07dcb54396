import { useEffect, useState } from "preact/hooks";

const newTodo = ({ text, done }) => ({ id: Math.random(), text, done });

function Item({ todo, change, remove }) {
  const [editing, setEditing] = useState(false);
  const save = (event) => {
    if (event.key === "Enter") change({ text: event.target.value });
    if (event.key === "Enter" || event.key === "Escape") setEditing(false);
  };
  return (
    <li class={todo.done ? "done" : ""}>
      <input type="checkbox" checked={todo.done} onChange={() => change({ done: !todo.done })} />
      {editing ? <input class="edit" value={todo.text} onKeyDown={save} /> : <label onDblClick={() => setEditing(true)}>{todo.text}</label>}
      <button onClick={remove}>Remove</button>
    </li>
  );
}

export default function App() {
  const [todos, setTodos] = useState(() => JSON.parse(localStorage.todos ?? "[]").map(newTodo));
  const [filter, setFilter] = useState("all");
  const shown = todos.filter((todo) => filter === "all" || todo.done === (filter === "done"));
  const open = todos.filter((todo) => !todo.done);
  useEffect(() => void (localStorage.todos = JSON.stringify(todos)), [todos]);
  const change = (todo) => (fields) => setTodos(todos.map((other) => (other === todo ? { ...todo, ...fields } : other)));
  const add = (event) => {
    event.preventDefault();
    const text = event.target.elements.text.value.trim();
    if (text) setTodos([...todos, newTodo({ text, done: false })]);
    event.target.reset();
  };
  return (
    <main>
      <form onSubmit={add}><input name="text" /></form>
      <ul>{shown.map((todo) => <Item key={todo.id} todo={todo} change={change(todo)} remove={() => setTodos(todos.filter((other) => other !== todo))} />)}</ul>
      <p id="left">{open.length} left</p>
      <select onChange={(event) => setFilter(event.target.value)}><option>all</option><option>open</option><option>done</option></select>
      <button id="clear" hidden={open.length === todos.length} onClick={() => setTodos(open)}>Clear done</button>
    </main>
  );
}
