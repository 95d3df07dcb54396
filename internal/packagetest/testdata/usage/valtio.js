import { proxy, snapshot, subscribe } from "valtio/vanilla";
// set-up
const state = proxy({ count: 0, todos: [] });
state.count += 5;
state.todos.push({ text: "write", done: false });
const { todos } = state;
subscribe(state, () => log("changed", state.count, todos.length));
// use
state.count++;
todos[0].done = !todos[0].done;
todos.push({ text: `task ${state.count}`, done: false });
await Promise.resolve();
log(JSON.stringify(snapshot(state)));
// markup
state.count + state.todos.map((todo) => todo.text).join()
