import dom from "kastro/dom";
import Form from "../components/Form";
import Layout from "../components/Layout";

const Status = dom.p("status");

const fields = [
  {
    name: "name",
    label: "Name",
    type: "text",
    autocomplete: "name",
    check: (value: string) => (value.trim() ? "" : "Enter your name."),
  },
  {
    name: "email",
    label: "Email",
    type: "email",
    autocomplete: "email",
    check: (value: string) => (/^\S+@\S+\.\S+$/.test(value) ? "" : "Enter a valid address."),
  },
  {
    name: "password",
    label: "Password",
    type: "password",
    autocomplete: "new-password",
    check: (value: string) => (value.length >= 8 ? "" : "Use 8 characters or more."),
  },
];

const welcome = (data: FormData) => {
  Status.textContent = `Welcome, ${data.get("name")}.`;
};

export default () => (
  <Layout title="Validated form">
    <Form fields={fields} action="Sign up" onSubmit={welcome} />
    <Status role="status" />
  </Layout>
);
