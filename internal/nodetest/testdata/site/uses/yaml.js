import YAML from "yaml";
export default () => [YAML.parse("a: >-\n  folded\n  text\nb: {c: 0x1f}"), String(YAML.parseDocument("# note\nx:   [1]")), YAML.stringify({ s: "a\nb" })];
