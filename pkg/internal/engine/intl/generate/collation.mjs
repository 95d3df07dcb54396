// Works out collation weights from nothing but Node's comparisons.
//
// A unit is a character, or a sequence that sorts as one, such as "ch" in Czech. It stands for a list of
// elements [letter, accent, variant, case]. The letter is a unit of `order`, or "" for an accent alone.

import { product, range, same } from "./tables.mjs";

const blocks = [
  [0, 0x6ff], [0x900, 0xe7f], [0x10a0, 0x11ff], [0x1d00, 0x2bff], [0x2e00, 0x2e7f], [0x3000, 0x30ff], [0x3131, 0x318e],
  [0x4e00, 0x9fff], [0xfb00, 0xfb06], [0xfe00, 0xfe0f], [0xfeff, 0xfffd], [0x1f000, 0x1faff], [0xe0020, 0xe007f],
];
const chars = (from, to) => range(from, to).map((code) => String.fromCodePoint(code));
export const repertoire = blocks.flatMap((block) => chars(...block)).filter((char) => /\P{Cn}/u.test(char));

const casings = (word) => product(...[...word].map((c) => [c, c.toUpperCase()])).map((list) => list.join(""));
const vowels = [..."aeiouyAEIOUYаеиоуАЕИОУ"];
const candidates = [
  ...repertoire,
  ..."aa ch cs dz dzs gy ly ny sz ty zs ccs ddz ddzs ggy lly nny ssz tty zzs l· lj nj dž".split(" ").flatMap(casings),
  ...[
    ...product(vowels, chars(0x300, 0x30c)),
    ...product([...chars(0x3041, 0x30fe), ...chars(0xff66, 0xff9d)], [..."ーｰゝゞヽヾ"]),
    ...product(chars(0xe40, 0xe44), chars(0xe01, 0xe2e)),
  ].map((pair) => pair.join("")),
].map((text) => text.normalize("NFD"));

/** U+034F weighs nothing, but keeps its neighbours from forming a unit. */
const apart = (pieces) => pieces.join("\u034f");

/** Sorts, and returns the runs of equal items. */
function classes(items, compare) {
  const runs = [];
  for (const item of items.toSorted(compare)) {
    if (runs.length > 0 && compare(runs.at(-1)[0], item) === 0) runs.at(-1).push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Returns the last index that passes, or -1. Those that pass come first. */
function last(list, passes) {
  let [low, high] = [-1, list.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (passes(list[middle])) low = middle;
    else high = middle;
  }
  return low;
}

/** The room between two weights, for those that can only be placed between them. */
const step = 1000;

export function collation(locale) {
  const [base, accent, byCase, variant] = ["base", "accent", "case", "variant"].map((sensitivity) => new Intl.Collator(locale, { sensitivity, ignorePunctuation: false }).compare);
  const units = [...new Set(candidates)].filter((text) => [...text].length === 1 || variant(text, apart([...text])) !== 0);
  const [weightless, ...groups] = classes(units.toSorted(variant), base);
  const [ignored, ...accents] = classes(weightless, accent);
  const marks = accents.map(([mark]) => mark);

  // U+FFFF sorts last, so a unit that comes before letter + U+FFFF starts with that letter.
  const order = [];
  const members = new Map();
  for (const group of groups) {
    if (order.length > 0 && base(group[0], apart([order.at(-1), "\uffff"])) < 0) continue;
    // Chinese puts ā before a, which is still the plain letter.
    const letter = group.includes(group[0][0]) ? group[0][0] : group[0];
    order.push(letter);
    members.set(letter, group);
  }

  function spell(unit) {
    const letters = [];
    while (base(apart(letters), unit) !== 0) {
      const letter = order[last(order, (next) => base(apart([...letters, next]), unit) <= 0)];
      if (!letter || letters.push(letter) > 8) return undefined;
    }
    return letters;
  }

  function cases(unit, letters) {
    const choices = letters.map((letter) => classes(members.get(letter), byCase).map(([text], rank) => [text, rank]));
    const match = product(...choices).find((choice) => byCase(apart(choice.map(([text]) => text)), unit) === 0);
    return match?.map(([, rank]) => rank) ?? letters.map((_, i) => (i === 0 ? step + byCase(unit, apart(letters)) : 0));
  }

  /** Returns the pieces that come closest to a unit from below, and where among them the accent is. */
  function accented(unit, letters) {
    if (accent(unit, apart(letters)) <= 0) return { pieces: letters, at: -1 };
    const places = product(range(1, letters.length).reverse(), marks);
    const piecesOf = ([at, mark]) => letters.toSpliced(at, 0, mark);
    const place = places[Math.max(0, last(places, (p) => accent(apart(piecesOf(p)), unit) <= 0))];
    return { pieces: piecesOf(place), at: place[0] };
  }

  // Arabic vowel signs weigh only as variants, and then more than any letter does.
  const faint = (rank) => (rank === 0 ? [] : [["", -step, step * step + rank, 0]]);
  const elements = new Map(classes(ignored, variant).flatMap((run, rank) => run.map((unit) => [unit, faint(rank)])));
  accents.forEach((group, i) => classes(group, variant).forEach((run, rank) => run.forEach((unit) => elements.set(unit, [["", (i + 1) * step, rank, 0]]))));
  for (const group of groups) {
    const letters = spell(group[0]);
    if (!letters) continue;
    const firsts = classes(members.get(letters[0]).filter((unit) => accent(unit, letters[0]) === 0), variant).map(([unit]) => unit);
    classes(group, accent).forEach((alike, accentRank) => {
      const { pieces, at } = accented(alike[0], letters);
      const offset = accent(alike[0], apart(pieces)) * (accentRank + 1);
      const withFirst = (first) => apart(pieces.with(0, first));
      classes(alike, variant).forEach((run, rank) => {
        const below = offset ? -1 : last(firsts, (first) => variant(withFirst(first), run[0]) <= 0);
        const exact = below >= 0 && variant(withFirst(firsts[below]), run[0]) === 0;
        const caseRanks = cases(run[0], letters);
        const list = letters.map((letter, i) => [letter, 0, i > 0 ? 0 : below * step + (exact ? 0 : rank + 1), caseRanks[i]]);
        if (at < 0 && offset) list[0][1] = accentRank - step / 2;
        if (at >= 0) list.splice(at, 0, ["", (marks.indexOf(pieces[at]) + 1) * step + offset, 0, 0]);
        for (const unit of run) elements.set(unit, list);
      });
    });
  }

  const numeric = new Intl.Collator(locale, { numeric: true, ignorePunctuation: false }).compare;
  const shifted = new Intl.Collator(locale, { ignorePunctuation: true }).compare;
  return {
    order,
    units: new Map([...elements].filter(([unit, list]) => !same(list, [[unit, 0, 0, 0]]))),
    punctuation: order.findIndex((letter) => shifted(letter, "") !== 0),
    numbers: order.findIndex((letter) => numeric(letter, "0") >= 0),
  };
}

/** Returns a table as its differences from the root's: a run of the root's order is [start, length]. */
export function differences(table, root) {
  const places = new Map(root.order.map((letter, i) => [letter, i]));
  const runs = [];
  for (const letter of table.order) {
    const run = runs.at(-1);
    if (!places.has(letter)) runs.push(letter);
    else if (Array.isArray(run) && run[0] + run[1] === places.get(letter)) run[1]++;
    else runs.push([places.get(letter), 1]);
  }
  const changed = [...table.units].filter(([unit, list]) => !same(list, root.units.get(unit)));
  const dropped = [...root.units.keys()].filter((unit) => !table.units.has(unit)).map((unit) => [unit, null]);
  return {
    ...table,
    order: runs.map((run) => (Array.isArray(run) && run[1] === 1 ? root.order[run[0]] : run)),
    units: Object.fromEntries([...changed, ...dropped]),
  };
}
