export default { title: "Hearth", languages: ["en"], csp: true } satisfies Kastro.Config;
