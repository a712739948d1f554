import { narrowSecretSpans } from '../../secrets/find.js';
import { PlainText } from '../extract/escapes.js';
import { ContinuationReader } from './continuations.js';
import { namesIn } from './names.js';
import { SectionReader } from './sections.js';
import { atWrittenPlace, type Sensitive, sensitiveIn, shifted } from './sensitive.js';

const ESCAPED_BREAK = /(?:\\r)?\\n/g;
/** A text with several lines inside a string of JSON or of a program. */
const HOLDS_LINES = /["'][^"'\\]{0,2000}(?:\\r)?\\n/;
const QUOTES = ['"', "'"];
const ESCAPE = '\x1b';

/** Finds the secrets and the names that a text declares. It must be given the text's lines in order. */
export class LineReader {
  private readonly sections = new SectionReader();
  private readonly continuations = new ContinuationReader();

  /** `window` has `\n` at the end of each line. */
  read(window: string): Sensitive[] {
    const found: Sensitive[] = [];
    for (let start = 0; start < window.length; ) {
      const lineEnd = window.indexOf('\n', start);
      const end = lineEnd < 0 ? window.length : lineEnd;
      // An empty line here may be the middle of a CRLF, so it must not end a value that goes on.
      if (end > start) for (const one of this.readWritten(window.slice(start, end))) found.push(shifted(one, start));
      start = end + 1;
    }
    return found;
  }

  private readWritten(line: string): Sensitive[] {
    if (line.includes(ESCAPE)) return this.readColoured(line);
    return line.includes('\\n') && HOLDS_LINES.test(line) ? this.readInnerLines(line) : this.readLine(line);
  }

  /** Colour codes may stand inside a prompt, or between a key and its value. */
  private readColoured(line: string): Sensitive[] {
    const plain = new PlainText(line, { keepPercents: true });
    return this.readLine(plain.text).map((one) => atWrittenPlace(one, plain));
  }

  private readInnerLines(line: string): Sensitive[] {
    // A quoted password may itself hold "\n".
    const found = secretsIn(line).filter(
      ({ start, value }) => QUOTES.includes(line[start - 1] ?? '') && !value.includes('-----BEGIN'),
    );
    for (const [start, end] of innerLinesOf(line)) {
      for (const one of this.readLine(line.slice(start, end))) found.push(shifted(one, start));
    }
    return found;
  }

  private readLine(line: string): Sensitive[] {
    return this.continuations.read(line, [...secretsIn(line), ...namesIn(line), ...this.sections.read(line)]);
  }
}

function secretsIn(line: string): Sensitive[] {
  return narrowSecretSpans(line).map((span) => sensitiveIn(line, 'secret', ...span));
}

/** The stretches between escaped line breaks. The string's first line begins at its opening quote. */
function* innerLinesOf(line: string): Generator<[start: number, end: number]> {
  let start = line.lastIndexOf('"', line.search(ESCAPED_BREAK)) + 1;
  yield [0, start];
  for (const { 0: mark, index } of line.matchAll(ESCAPED_BREAK)) {
    yield [start, index];
    start = index + mark.length;
  }
  yield [start, line.length];
}
