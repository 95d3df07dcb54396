import Css from "./Code.css";

const kinds = [
  { name: Css.String, pattern: /"[^"]*"|`[^`]*`/ },
  { name: Css.Tag, pattern: /(?<=<\/?)[A-Za-z]\w*/ },
  { name: Css.Keyword, pattern: /\b(?:const|default|export|for|from|function|if|import|let|of|return|var)\b/ },
  { name: Css.Number, pattern: /\b\d+\b/ },
  { name: Css.Call, pattern: /\w+(?=\(|=\{)/ },
];

const token = new RegExp(kinds.map(({ pattern }) => `(${pattern.source})`).join("|"));

/** Splitting gives plain text, then one item for each kind, then plain text again, and so on. */
function highlight(source: string) {
  return source.split(token).map((text, index) => {
    const kind = kinds[(index % (kinds.length + 1)) - 1];
    return text && kind ? <span class={kind.name}>{text}</span> : text;
  });
}

/** Colours a short piece of JavaScript. That happens at build time, so none of this is in the page's script. */
export default function Code({ source, wrap }: { source: string; wrap?: boolean }) {
  return (
    <pre class={[Css.Code, wrap && Css.Wrap]} tabindex={wrap ? undefined : 0}>
      <code>{highlight(source.trimEnd())}</code>
    </pre>
  );
}
