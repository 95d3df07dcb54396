// A page's output while it is being rendered.

import { type Opening, finish, isFixed, noteId } from "./elements";
import { markChosen } from "./select";

/** Output whose pieces are not all known yet. */
export class Out {
  /** Text and other pieces take turns. */
  pieces: (string | Out | Opening)[] = [];
  text = "";

  add(piece: Out | Opening): void {
    this.pieces.push(this.text, piece);
    this.text = "";
  }

  /** Adds all of what `fixed` has returned. */
  append({ pieces, text }: Out): void {
    for (let i = 0; i < pieces.length; i += 2) {
      this.text += pieces[i] as string;
      this.add(pieces[i + 1] as Opening);
    }
    this.text += text;
  }

  /** Returns the same output with no pieces but the elements that have ids, unless some part of it is for this page only. */
  fixed(into = new Out()): Out | undefined {
    const { pieces } = this;
    for (let i = 0; i < pieces.length; i += 2) {
      const piece = pieces[i + 1] as Out | Opening;
      into.text += pieces[i] as string;
      if (piece instanceof Out) {
        if (piece instanceof Options || !piece.fixed(into)) return undefined;
      } else if (!isFixed(piece)) return undefined;
      else if (piece.id === undefined) into.text += finish(piece);
      else into.add({ ...piece, raw: undefined });
    }
    into.text += this.text;
    return into;
  }

  /** Notes the ids, in the order of the document. */
  noteIds(): void {
    const { pieces } = this;
    for (let i = 1; i < pieces.length; i += 2) {
      const piece = pieces[i];
      if (piece instanceof Out) piece.noteIds();
      else noteId(piece as Opening);
    }
  }

  html(): string {
    const { pieces } = this;
    let html = "";
    for (let i = 0; i < pieces.length; i += 2) {
      const piece = pieces[i + 1];
      html += (pieces[i] as string) + (piece instanceof Out ? piece.html() : finish(piece as Opening));
    }
    return html + this.text;
  }
}

/** The content of a select that has a value. */
export class Options extends Out {
  constructor(public values: unknown[]) {
    super();
  }

  override html(): string {
    return markChosen(super.html(), this.values);
  }
}
