import dom from "kastro/dom";
import Css from "./TodoList.css";

interface Props {
  id: string;
  tasks: string[];
}

function Task({ title }: { title?: string }) {
  return (
    <li class={Css.Task}>
      <label>
        <input type="checkbox" /> <span>{title}</span>
      </label>
      <button>Remove</button>
    </li>
  );
}

/** JSX runs only at build time, so a new task is a copy of a template, and the list handles its events. */
export default function TodoList({ id, tasks }: Props) {
  const Input = dom.input(`${id}-new`);
  const List = dom.ul(`${id}-list`);
  const Left = dom.output(`${id}-left`);
  const Template = dom.template(`${id}-task`);

  const count = () => {
    Left.value = `${List.querySelectorAll("input:not(:checked)").length}`;
  };

  const add = (event: SubmitEvent) => {
    event.preventDefault();
    const title = Input.value.trim();
    if (!title) return;
    const task = Template.content.cloneNode(true) as DocumentFragment;
    task.querySelector("span")!.textContent = title;
    List.append(task);
    Input.value = "";
    count();
  };

  const remove = (event: MouseEvent) => {
    const target = event.target as Element;
    if (!target.matches("button")) return;
    target.closest("li")!.remove();
    Input.focus();
    count();
  };

  return (
    <>
      <form onSubmit={add}>
        <Input aria-label="New task" placeholder="New task" /> <button>Add</button>
      </form>
      <List class={Css.List} onChange={count} onClick={remove}>
        {tasks.map((title) => <Task title={title} />)}
      </List>
      <p>
        <Left>{tasks.length}</Left> left
      </p>
      <Template>
        <Task />
      </Template>
    </>
  );
}
