export default { title: "Blog", theme: "blog" };
