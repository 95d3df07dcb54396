import { marked } from "marked";
export default () => marked.parse("# T\n\n| a |\n|---|\n| *b* |\n\n- [x] <https://example.com>");
