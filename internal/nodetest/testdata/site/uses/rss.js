import RSS from "rss";
export default () => new RSS({ title: "T", site_url: "https://example.com" }).item({ title: "é & a", url: "https://example.com/a", date: "2024-03-01", enclosure: { url: "https://example.com/a.mp3" } }).xml({ indent: true }).replace(/<lastBuildDate>.*/, "");
