import markdownIt from "markdown-it";
export default () => markdownIt({ linkify: true, typographer: true }).render('"Quotes" -- münchen.de and https://example.com/é\n\n1. ~~a~~');
