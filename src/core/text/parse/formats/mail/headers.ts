/** Longer values are cut. Only signatures come near it. */
const MAX_VALUE_LENGTH = 8192;
/** A chat client may drop the space that begins a folded line. More such lines in a row are no header. */
const MAX_UNINDENTED_LINES = 12;
// Subject: test
const HEADER = /^\s?(?<name>[A-Za-z][\w.-]{0,76}):(?:\s|$)/;
// From ann@example.net Tue Mar  4 10:15:01 2025, which begins a message in an mbox file
const MBOX_SEPARATOR = /^From \S+ +\w{3} \w{3} /;
// (Postfix, from userid 0)
const INNERMOST_COMMENT = /\([^()]*\)/g;
const MAX_COMMENT_DEPTH = 3;

/** Joins the folded lines of a message's headers, up to its body. */
export class HeaderLines {
  bodyLines = 0;
  private header: { name: string; value: string } | undefined;
  private unindented = 0;
  private isAfterBlank = false;
  private hasSender = false;

  /** `name` is in lower case. */
  constructor(private readonly onHeader: (name: string, value: string) => void) {}

  /** Whether the line belongs to the message. */
  read(text: string): boolean {
    const found = HEADER.exec(text);
    const name = found?.groups?.name?.toLowerCase();
    const isFolded = /^\s/.test(text) && name !== 'received';
    // Some mail programs show a blank line after each line, so one ends the headers only after `From`.
    if (this.bodyLines > 0 || (this.isAfterBlank && this.hasSender)) {
      this.bodyLines++;
      return true;
    }
    this.isAfterBlank = false;
    if (found && name && !(isFolded && this.header)) {
      this.finish();
      this.header = { name, value: text.slice(found[0].length, MAX_VALUE_LENGTH) };
      this.hasSender ||= name === 'from';
      return true;
    }
    if (!isFolded && ++this.unindented > MAX_UNINDENTED_LINES) this.finish();
    if (!this.header) return MBOX_SEPARATOR.test(text);
    if (this.header.value.length < MAX_VALUE_LENGTH) this.header.value += ` ${text.slice(0, MAX_VALUE_LENGTH)}`;
    return true;
  }

  blank(): void {
    this.isAfterBlank = true;
  }

  finish(): void {
    if (this.header) this.onHeader(this.header.name, this.header.value.replace(/\s+/g, ' ').trim());
    this.header = undefined;
    this.unindented = 0;
  }
}

/** Puts spaces in place of the comments, so that what is left keeps its position. */
export function blankComments(value: string): string {
  let text = value;
  for (let depth = 0; depth < MAX_COMMENT_DEPTH; depth++) {
    text = text.replace(INNERMOST_COMMENT, (comment) => ' '.repeat(comment.length));
  }
  return text;
}
