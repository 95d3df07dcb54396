export default { languages: ["en"], minify: "full" };
