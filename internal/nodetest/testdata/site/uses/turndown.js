import Turndown from "turndown";
export default () => new Turndown({ headingStyle: "atx" }).turndown(`<h1>T</h1><p><em>a</em> <a href="/b">b</a></p><pre><code>c</code></pre>`);
