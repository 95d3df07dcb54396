import Layout from "../components/Layout";
import TodoList from "../components/TodoList";

export default () => (
  <Layout title="Todo list">
    <TodoList id="todo" tasks={["Water the plants", "Return the books"]} />
  </Layout>
);
