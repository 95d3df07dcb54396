import MiniSearch from "minisearch";
// set-up
const stopWords = new Set(["the", "of"]);
const index = new MiniSearch({
  fields: ["title"],
  storeFields: ["title"],
  processTerm: (term) => (stopWords.has(term.toLowerCase()) ? null : term.toLowerCase()),
  searchOptions: { prefix: true },
});
index.addAll([
  { id: 1, title: "The art of rowing" },
  { id: 2, title: "Rows of trees" },
]);
// use
index.add({ id: index.documentCount + 1, title: `Row ${index.documentCount}` });
log(index.search("row").map((hit) => hit.title).join(), index.search("the").length);
// markup
index.documentCount
