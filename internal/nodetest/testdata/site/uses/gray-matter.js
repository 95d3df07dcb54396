import matter from "gray-matter";
export default () => [matter.read("content/first.md").data, matter("---\na: 1\n---\nx\n<!--more-->y", { excerpt_separator: "<!--more-->" }).excerpt, matter.stringify("text", { b: [1] })];
