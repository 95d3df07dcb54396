export default { site: "https://example.com", title: "Far Ridges", languages: ["en"], minify: "full" };
