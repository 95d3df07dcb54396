// Finds the sections that match a query, the best first. This runs in the browser.

/** What search.json holds for a page. A section is its anchor, its heading and its text. */
export interface IndexedPage {
  url: string;
  title: string;
  sections: [string, string, string][];
}

export interface Section {
  url: string;
  title: string;
  /** Empty for the top of a page. */
  heading: string;
  text: string;
  folded: { title: string; heading: string; text: string };
}

/** Drops case and accents, and keeps every character at its index. */
export function fold(text: string): string {
  return text.replace(/[A-Z]+|[\u00c0-\u052f\u1e00-\u1fff]/g, (letters) =>
    letters < "\u00c0" ? letters.toLowerCase() : letters.normalize("NFD").charAt(0).toLowerCase().replace("ı", "i").replace("ς", "σ"));
}

export function sectionsOf(pages: IndexedPage[]): Section[] {
  return pages.flatMap(({ url, title, sections }) =>
    sections.map(([slug, heading, text]) => ({
      url: slug ? `${url}#${encodeURIComponent(slug)}` : url,
      title,
      heading,
      text,
      folded: { title: fold(title), heading: fold(heading || title), text: fold(text) },
    })));
}

export function termsOf(query: string): string[] {
  const words = fold(query.normalize("NFC")).split(/\s+/);
  // Quotes and the end of a sentence are seldom meant, unless they are all there is.
  return [...new Set(words.map((word) => word.replace(/^["'“‘(]+|["'”’),.:;?!]+$/g, "") || word).filter(Boolean))];
}

/** Reports whether an index is within a word. The parts of a name in camelCase are words. */
function isWithinWord(text: string, at: number): boolean {
  const around = text.charAt(at - 1) + text.charAt(at);
  return /^[\p{L}\p{N}]{2}$/u.test(around) && !/\p{Ll}\p{Lu}/u.test(around);
}

/** Weighs a term's occurrences: a whole word is 1, the start of one less, and the inside of one little. Repeats add ever less. */
function weigh(text: string, folded: string, term: string): number {
  let best = 0;
  let sum = 0;
  for (let at = folded.indexOf(term); at >= 0 && sum < 10; at = folded.indexOf(term, at + term.length)) {
    const weight = isWithinWord(text, at) ? 0.15 : isWithinWord(text, at + term.length) ? 0.7 : 1;
    best = Math.max(best, weight);
    sum += weight;
  }
  return best && best * (1 + Math.log(sum / best) / 3);
}

/** Every term must be in a section or in its page's title. A rare term counts for more, and so does a short heading. */
export function rank(sections: Section[], terms: string[]): Section[] {
  const phrase = terms.join(" ");
  const rarity = terms.map((term) => {
    const count = sections.filter(({ folded }) => folded.text.includes(term) || folded.heading.includes(term)).length;
    return Math.log(2 + sections.length / (1 + count));
  });

  const score = (section: Section): number => {
    const { title, heading, text } = section.folded;
    let total = 0;
    let own = 0;
    for (const [i, term] of terms.entries()) {
      const inHeading = weigh(section.heading || section.title, heading, term) * (5 + (4 * term.length) / (heading.length || 1));
      const here = inHeading + weigh(section.text, text, term) * (1 + 300 / (300 + text.length));
      const above = 2 * weigh(section.title, title, term);
      if (here + above === 0) return 0;
      own += here;
      total += (here + above) * (rarity[i] ?? 1);
    }
    const together = terms.length > 1 && (heading.includes(phrase) || text.includes(phrase));
    return own && total * (together ? 2 : 1) * (heading === title ? 1.2 : 1);
  };

  const scored = sections.map((section) => ({ section, score: score(section) })).filter((found) => found.score > 0);
  return scored.sort((a, b) => b.score - a.score).map(({ section }) => section);
}
