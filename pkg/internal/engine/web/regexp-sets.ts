// Regular expressions with the flag v. QuickJS holds all of such a pattern to the rules of a
// character class, so it refuses /a-b/v and /a::b/v; and within one it refuses an escape such as \&.

const MAX_KEPT = 1000;
const made = new Map<string, RegExp>();

const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16)}`;

/** Writes the punctuation that QuickJS would refuse by its code. */
function respell(source: string): string {
  let depth = 0;
  return source.replace(/\\[pPqu]\{[^}]*\}|\\k<[^>]*>|\\.|\(\?(<[=!]|<[^>]*>|[a-z-]*:|[=!])|\{\d*,?\d*\}|[^]/g, (token) => {
    if (token === "[" || (token === "]" && depth > 0)) depth += token === "[" ? 1 : -1;
    else if (depth > 0 ? /^\\[&!#%,:;<=>@`~]$/.test(token) : /^[-/&!#%,:;<=>@`~]$/.test(token)) return hex(token.at(-1)!);
    return token;
  });
}

/** Does what `new RegExp` does. A literal has become a call of this, so each pattern is compiled once. */
export function withSets(source: string, flags: string): RegExp {
  if (typeof source !== "string" || !flags?.includes("v")) return new RegExp(source, flags);
  const key = `${flags}/${source}`;
  if (!made.has(key)) {
    if (made.size >= MAX_KEPT) made.clear();
    try {
      made.set(key, new RegExp(source, flags));
    } catch {
      made.set(key, new RegExp(respell(source), flags));
    }
  }
  return new RegExp(made.get(key)!);
}
