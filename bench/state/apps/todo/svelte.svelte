<script>
  let todos = $state(JSON.parse(localStorage.todos ?? "[]"));
  let filter = $state("all");
  let editing = $state();
  const shown = $derived(todos.filter((todo) => filter === "all" || todo.done === (filter === "done")));
  const open = $derived(todos.filter((todo) => !todo.done));
  $effect(() => void (localStorage.todos = JSON.stringify(todos)));
  const save = (event) => {
    if (event.key === "Enter") editing.text = event.target.value;
    if (event.key === "Enter" || event.key === "Escape") editing = undefined;
  };
  const add = (event) => {
    event.preventDefault();
    const text = event.target.elements.text.value.trim();
    if (text) todos.push({ text, done: false });
    event.target.reset();
  };
</script>

<main>
  <form onsubmit={add}><input name="text" /></form>
  <ul>
    {#each shown as todo (todo)}
      <li class={todo.done ? "done" : ""}>
        <input type="checkbox" bind:checked={todo.done} />
        {#if editing === todo}<input class="edit" value={todo.text} onkeydown={save} />{:else}<label ondblclick={() => (editing = todo)}>{todo.text}</label>{/if}
        <button onclick={() => (todos = todos.filter((other) => other !== todo))}>Remove</button>
      </li>
    {/each}
  </ul>
  <p id="left">{open.length} left</p>
  <select onchange={(event) => (filter = event.target.value)}><option>all</option><option>open</option><option>done</option></select>
  <button id="clear" hidden={open.length === todos.length} onclick={() => (todos = open)}>Clear done</button>
</main>
