import { findJson, jsonItems } from './json.js';
import { lineItems } from './lines.js';
import { errorOnLine, type ListAction, type ListItem, type ListItems, type ListOptions } from './list.js';
import { looksLikeRule } from './rules.js';
import { findSheet, sheetItems } from './sheet.js';
import { isAddressLike, listLinesOf, listWordsOf } from './words.js';

const SAMPLE_LENGTH = 16 * 1024;
// cidr_blocks = ["10.0.0.0/8"]
const ASSIGNED_LIST = /=\s*\[/;

export interface PastedList {
  /** `labelled` has a header, keys or rules, which say what its words are. In a `bare` list each word may be a value. */
  readonly layout: 'labelled' | 'bare';
  readonly items: Iterable<ListItem>;
  /** What was taken and what was left out. Complete once `items` has been read to its end. */
  readonly notes: readonly string[];
}

/** Reads a list as it comes: JSON, a sheet, rules, a configuration or plain lines. */
export function readPastedList(text: string, options: ListOptions): PastedList {
  const notes: string[] = [];
  const document = findJson(text);
  if (document !== undefined) {
    const isFlat = Array.isArray(document) && document.every((item) => typeof item !== 'object');
    // In a flat list every item is meant as a value, so that none is skipped.
    const items = jsonItems(document, isFlat ? { ...options, isValue: () => true } : options, notes);
    return {
      layout: isFlat ? 'bare' : 'labelled',
      items: options.takesEverything ? items : withOneAction(items),
      notes,
    };
  }
  const isCode = isMostlyRules(text) || ASSIGNED_LIST.test(text);
  const sheet = isCode ? undefined : findSheet(text, options);
  const items = sheet ? sheetItems(text, sheet, options, notes) : lineItems(text, options, notes);
  const isLabelled = isCode || sheet?.header !== undefined;
  return {
    layout: isLabelled ? 'labelled' : 'bare',
    items: options.takesEverything ? items : withOneAction(items),
    notes,
  };
}

function isMostlyRules(text: string): boolean {
  const lines = [...listLinesOf(text.slice(0, SAMPLE_LENGTH))].filter((line) =>
    listWordsOf(line.text).some(isAddressLike),
  );
  return lines.filter((line) => looksLikeRule(line.text)).length > lines.length / 2;
}

/** In rules that permit and deny, the order decides. As one list they would say something else. */
function* withOneAction(items: ListItems): ListItems {
  const first = new Map<ListAction, ListItem>();
  for (const item of items) {
    if (item.action && !first.has(item.action)) first.set(item.action, item);
    if (first.size > 1) {
      const [permitted, denied] = [first.get('permit'), first.get('deny')];
      const mix = `The list mixes permit (${permitted?.text}) with deny (${denied?.text}), so its meaning would be lost.`;
      throw errorOnLine(item.line, `${mix} Give the entries of one kind.`);
    }
    yield item;
  }
}
