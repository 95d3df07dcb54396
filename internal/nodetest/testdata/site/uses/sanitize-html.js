import sanitize from "sanitize-html";
export default () => sanitize(`<p style="color: red; top: 0" onclick="x()">a<script>b</script><a href="javascript:c">d</a><img src="/e.png"></p>`, { allowedTags: sanitize.defaults.allowedTags.concat("img"), allowedAttributes: { "*": ["style", "href", "src"] }, allowedStyles: { "*": { color: [/^red$/] } } });
