import type { Json, JsonObject } from '../../../json.js';
import { isSecretKey } from '../../../secrets/mask.js';
import { note, table } from '../../../table/parts.js';
import { cellText, type Row } from '../../../table/table.js';
import { formatCount, plural, quote } from '../../../words.js';
import type { Finding, Format, FormatReader, RowSink } from '../format.js';
import { DocumentLines } from './json/document-lines.js';
import { isJsonObject } from './json/objects.js';

const SHOWN_KEYS = 8;
const SHOWN_VALUE_LENGTH = 80;

export const json: Format = {
  name: 'json',
  isGeneric: true,
  fit: ({ finding, share }) => (finding.isCertain && share >= 1 / 3 ? share : 0),
  open: (sink) => new JsonReader(sink),
};

interface ListOfObjects {
  readonly path: readonly string[];
  readonly objects: readonly JsonObject[];
}

class JsonReader implements FormatReader {
  private open = new DocumentLines();
  /** It is held back, because a document that has others after it is one record and not a list of them. */
  private first: Json | undefined;
  private documents = 0;
  private rows = 0;
  private spansLines = false;
  private isCut = false;

  constructor(private readonly sink: RowSink) {}

  read(text: string, number: number): boolean {
    const isTaken = this.open.add({ text, number });
    if (!isTaken || this.open.isWhole) this.endDocument();
    return isTaken;
  }

  finish(): Finding {
    this.endDocument();
    const { first, documents, isCut } = this;
    const list = isJsonObject(first) ? longestList(first) : undefined;
    if (first !== undefined) this.emit(list?.objects ?? first);
    const path = list?.path.join('.') ?? null;
    return {
      title: `${plural(this.rows, 'JSON record')}${path ? ` in ${quote(path)}` : ''}${isCut ? ', but the text ends early' : ''}`,
      summary: { rows: this.rows, path, documents, isCut },
      parts: [
        ...(list && isJsonObject(first) ? partsBeside(first, list.path) : []),
        isCut && note('Some brackets are never closed, so records may be missing, and the last may lack fields.'),
      ],
      isCertain: this.spansLines,
    };
  }

  private endDocument(): void {
    const { open } = this;
    if (open.lines.length === 0) return;
    this.open = new DocumentLines();
    const { value, isCut, unusedLines } = open.read();
    for (const line of unusedLines) this.sink.reject(line);
    if (value === undefined) return;
    this.isCut ||= isCut;
    this.spansLines ||= open.lines.length > 1;
    if (this.first !== undefined) this.emit(this.first);
    this.first = ++this.documents === 1 ? value : undefined;
    if (this.documents > 1) this.emit(value);
  }

  private emit(value: Json): void {
    const items: readonly Json[] = Array.isArray(value) ? value : [value];
    for (const item of items) this.sink.row(isJsonObject(item) ? item : { value: item });
    this.rows += items.length;
  }
}

/** `undefined` if the object has no list of objects, or if no one of them is the longest. */
function longestList(object: JsonObject): ListOfObjects | undefined {
  const [first, second] = [...listsIn(object, [])].sort((a, b) => b.objects.length - a.objects.length);
  return first?.objects.length === second?.objects.length ? undefined : first;
}

function* listsIn(object: JsonObject, above: readonly string[]): Generator<ListOfObjects> {
  for (const [key, value] of Object.entries(object)) {
    // Taken out from under a secret key, the rows would not be masked.
    if (isSecretKey(key)) continue;
    const path = [...above, key];
    if (isJsonObject(value)) yield* listsIn(value, path);
    else if (Array.isArray(value) && value.length > 0 && value.every(isJsonObject)) yield { path, objects: value };
  }
}

/** What the document holds besides the list that gave the rows. */
function partsBeside(document: JsonObject, path: readonly string[]): NonNullable<Finding['parts']> {
  const beside = [...keysBeside(document, path, '')];
  const title = beside.length > SHOWN_KEYS ? `${SHOWN_KEYS} of ${formatCount(beside.length)} other keys` : 'Other keys';
  return beside.length > 0 ? [table(beside.slice(0, SHOWN_KEYS), ['key', 'value'], { aside: true, title })] : [];
}

function* keysBeside(object: JsonObject, [next, ...rest]: readonly string[], prefix: string): Generator<Row> {
  for (const [key, value] of Object.entries(object)) {
    if (key !== next) yield { key: prefix + key, value: describe(value) };
    else if (isJsonObject(value)) yield* keysBeside(value, rest, `${prefix}${key}.`);
  }
}

function describe(value: Json | undefined): string {
  if (Array.isArray(value)) return `a list of ${formatCount(value.length)}`;
  if (isJsonObject(value)) return `an object of ${plural(Object.keys(value).length, 'key')}`;
  // A value that is cut short could lose what shows it to be a secret, so a long one is left out.
  const text = value === null ? 'null' : cellText(value);
  return text.length > SHOWN_VALUE_LENGTH ? `a text of ${plural(text.length, 'character')}` : text;
}
