const PIECES_PER_JOIN = 4096;

/** Joins many short pieces. Adding each to a string would keep an object for every one. */
export class TextBuilder {
  private text = '';
  private readonly pieces: string[] = [];

  add(piece: string): void {
    if (this.pieces.push(piece) === PIECES_PER_JOIN) this.text += this.pieces.splice(0).join('');
  }

  finish(): string {
    return this.text + this.pieces.join('');
  }
}
