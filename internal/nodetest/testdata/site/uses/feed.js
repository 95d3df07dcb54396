import { Feed } from "feed";
export default () => {
  const date = new Date(1709287200000);
  const feed = new Feed({ title: "T & U", id: "https://example.com/", link: "https://example.com/", updated: date, copyright: "c", description: "d" });
  feed.addItem({ title: "<A>", link: "https://example.com/a?b&c", date, content: "<p>é</p>" });
  return [feed.rss2(), feed.atom1(), feed.json1()];
};
