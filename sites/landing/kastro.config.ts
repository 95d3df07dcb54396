export default { languages: ["en", "tr"], minify: "full" };
