export default { title: "Docs", theme: "docs" };
