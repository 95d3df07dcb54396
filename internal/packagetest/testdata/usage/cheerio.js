import * as cheerio from "cheerio";
// set-up
const $ = cheerio.load("<ul><li class='a'>One</li></ul>", null, false);
$("ul").append("<li>Two</li>");
const list = $("ul");
list.attr("data-size", "2");
// use
list.append(`<li>${$("li").length + 1}</li>`);
$("li").first().toggleClass("a");
log($.html(), $("li").map((_, item) => $(item).text()).get().join());
// markup
$("li").last().text()
