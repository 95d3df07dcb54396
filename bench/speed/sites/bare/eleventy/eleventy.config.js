import highlight from "@11ty/eleventy-plugin-syntaxhighlight";

export default (eleventy) => {
  eleventy.addPlugin(highlight);
  eleventy.addPassthroughCopy("src/style.css");
  eleventy.addGlobalData("menu", [["Home", "/"], ["Start", "/blog/post-1/"], ["About", "/blog/post-2/"], ["Source", "https://example.com/"]]);
};

// By default each post would go through Liquid before Markdown, which no other tool does.
export const config = { dir: { input: "src", output: "dist" }, markdownTemplateEngine: false };
