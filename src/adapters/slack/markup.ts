import { domainToASCII } from 'node:url';

// <https://example.com|label>, <mailto:…>, <@U123>, <#C123|ops> or <!here>. Only Slack's own forms are matched, so
// that a pattern's (?<name>…) survives a slash command that was not escaped.
const BRACKETED =
  /<(?<target>(?:[a-z][a-z\d+.-]*:\/\/|mailto:|tel:|[@#][A-Z]|!(?:here|channel|everyone|subteam|date)\b)[^<>|]*)(?:\|(?<label>[^<>]*))?>/g;
const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };
// mailto:ops@example.com
const CONTACT_SCHEME = /^(?:mailto|tel):/;
// The "https://" and the last "/" of https://example.com/
const SCHEME_OR_FINAL_SLASH = /^[a-z]+:\/\/|\/$/g;
// ```a block``` or `a span`. The group makes `split` keep it.
const CODE = /(?<code>```[\s\S]*?```|`[^`\n]+`)/;
// *bold*, _italic_, ~struck~ or **bold**, around whole words. The *:* of netstat and the _ of _sip._tcp do not match.
const EMPHASIS =
  /(?<=^|[\s([*_~])(?<mark>\*\*?|_|~)(?<text>[\p{L}\d<][^*_~\n]{0,300})(?<!\s)\k<mark>(?=$|[\s)\]*_~]|[.,:;!?](?:\s|$))/gmu;
// "• item", or the "&gt; " of a quotation
const LINE_MARKER = /^(?:[ \t]*[•◦▪]\ufe0e?|&gt;) /gm;

/** A message's text as the person typed it. */
export function unwrap(text: string): string {
  return text
    .replace(BRACKETED, (_, target, label) => typedForm(target, label))
    .replace(/&(?:lt|gt|amp);/g, (entity) => ENTITIES[entity] ?? entity);
}

/** Slack's markup as a reader sees it: unwrapped, and outside code with no bullets and no marks of emphasis. */
export function plainTextOf(markup: string): string {
  // The second pass is for one mark inside another, as in *_text_*.
  const withoutMarks = (text: string): string =>
    text.replace(LINE_MARKER, '').replace(EMPHASIS, '$<text>').replace(EMPHASIS, '$<text>');
  const pieces = markup.split(CODE).map((piece, index) => (index % 2 ? piece : withoutMarks(piece)));
  return unwrap(pieces.join(''));
}

/** What was typed to make a link or a mention. */
export function typedForm(target: string, label: string | undefined): string {
  if (target.startsWith('!')) return label ?? `@${target.slice(1)}`;
  if (/^[@#]/.test(target)) return label ? target.charAt(0) + label : target;
  if (CONTACT_SCHEME.test(target)) return label ?? target.replace(CONTACT_SCHEME, '');
  // Slack shortens the label of a long link.
  if (!label || label.includes('…') || label.includes('...')) return target;
  // An automatic link's label is what was typed. A link made by hand has two texts, and its label may be a disguise.
  const bare = (link: string): string => link.toLowerCase().replace(SCHEME_OR_FINAL_SLASH, '');
  const isInternational = target.includes('xn--') && bare(target) === domainToASCII(bare(label).slice(0, 253));
  return bare(target) === bare(label) || isInternational ? label : `${label} ${target}`;
}

export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
