// What Intl.Segmenter's segment() returns.

import { segmentEnds } from "./host";

interface Segment {
  segment: string;
  index: number;
  input: string;
  isWordLike?: boolean;
}

export class Segments {
  #input: string;
  #granularity: string;
  #ends: number[];

  constructor(input: string, granularity: string) {
    this.#input = input;
    this.#granularity = granularity;
    this.#ends = segmentEnds(input, granularity);
  }

  #at(place: number): Segment {
    const index = this.#ends[place - 1] ?? 0;
    const found: Segment = { segment: this.#input.slice(index, this.#ends[place]), index, input: this.#input };
    if (this.#granularity === "word") found.isWordLike = /[\p{L}\p{Nd}\p{Nl}]|\p{Pc}{2}/u.test(found.segment);
    return found;
  }

  containing(index: unknown = 0): Segment | undefined {
    const wanted = Math.trunc(Number(index)) || 0;
    let [low, high] = [0, this.#ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle]! > wanted) high = middle;
      else low = middle + 1;
    }
    return wanted < 0 || low === this.#ends.length ? undefined : this.#at(low);
  }

  *[Symbol.iterator](): Generator<Segment> {
    for (let place = 0; place < this.#ends.length; place++) yield this.#at(place);
  }
}
