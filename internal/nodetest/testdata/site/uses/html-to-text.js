import { convert } from "html-to-text";
export default () => convert(`<h1>Title</h1><ul><li><a href="https://example.com">a link</a> and a line that is long enough</li></ul>`, { wordwrap: 30 });
