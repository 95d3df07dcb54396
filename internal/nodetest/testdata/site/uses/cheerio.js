import * as cheerio from "cheerio";
export default () => {
  const $ = cheerio.load("<h2>A</h2><ul><li>1<li class=x>2</ul>");
  $("li:not(.x)").attr("id", "first").after("<li>new</li>");
  return [$.html(), $("li").map((_, li) => $(li).text()).get()];
};
