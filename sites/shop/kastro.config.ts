export default { title: "Hearth", languages: ["en"], csp: true, minify: "full" } satisfies Kastro.Config;
