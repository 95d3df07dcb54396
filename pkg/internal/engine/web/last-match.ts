// RegExp.$1 and its like, which QuickJS lacks. Keeping them slows every regular expression, so
// this is only turned on for a package that mentions one, and lasts as its other changes do.

export function trackMatches(): void {
  if (Object.hasOwn(RegExp, "$1")) return;
  const { exec } = RegExp.prototype;
  let last: RegExpExecArray | undefined;
  RegExp.prototype.exec = function (text) {
    const match = exec.call(this, text);
    if (match) last = match;
    return match;
  };
  const views: Record<string, (match: RegExpExecArray) => string | undefined> = {
    "lastMatch $&": (match) => match[0],
    "input $_": (match) => match.input,
    "lastParen $+": (match) => (match.length > 1 ? match.at(-1) : ""),
    "leftContext $`": (match) => match.input.slice(0, match.index),
    "rightContext $'": (match) => match.input.slice(match.index + match[0].length),
  };
  for (let group = 1; group <= 9; group++) views[`$${group}`] = (match) => match[group];
  for (const [names, view] of Object.entries(views)) {
    for (const name of names.split(" ")) Object.defineProperty(RegExp, name, { get: () => (last && view(last)) ?? "", configurable: true });
  }
}
