import DOMPurify from "dompurify";
// set-up
DOMPurify.setConfig({ FORBID_TAGS: ["em"] });
DOMPurify.addHook("afterSanitizeAttributes", (node) => {
  if (node.tagName === "A") node.setAttribute("rel", "nofollow");
});
let comments = 0;
// use
log(DOMPurify.sanitize(`<a href="/${++comments}" onclick="go()"><em>Hi</em></a>`), DOMPurify.removed.length);
