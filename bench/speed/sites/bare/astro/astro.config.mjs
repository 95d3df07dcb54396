// A linked stylesheet, as the other tools have, and not a copy in every page.
export default { build: { inlineStylesheets: "never" } };
