import Fuse from "fuse.js";
// set-up
const books = [
  { title: "The Harbour", author: { name: "Lind" } },
  { title: "Hard Water", author: { name: "Okafor" } },
];
const fuse = new Fuse(books, { keys: ["title", "author.name"], threshold: 0.4 });
fuse.add({ title: "Arbor Days", author: { name: "Harb" } });
// use
fuse.add({ title: `Harbor ${books.length}`, author: { name: "Lind" } });
const found = fuse.search("harbor");
log(found.map(({ item }) => item.title).join(), books.length, books.includes(found[0].item));
// markup
fuse.search("water").length
