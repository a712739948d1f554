import { domainToASCII } from 'node:url';

/** Slack's own bracket forms only, so that a pattern's `(?<name>…)` survives a slash command that was not escaped. */
const CONTROL =
  /<((?:[a-z][a-z\d+.-]*:\/\/|mailto:|tel:|[@#][A-Z]|!(?:here|channel|everyone|subteam|date)\b)[^<>|]*)(?:\|([^<>]*))?>/g;
const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };

/** A message's text as the person typed it. */
export function unwrap(text: string): string {
  return text
    .replace(CONTROL, (_, target, label) => typedForm(target, label))
    .replace(/&(?:lt|gt|amp);/g, (entity) => ENTITIES[entity] ?? entity);
}

function typedForm(target: string, label: string | undefined): string {
  if (target.startsWith('!')) return label ?? `@${target.slice(1)}`;
  if (/^[@#]/.test(target)) return label ? target.charAt(0) + label : target;
  if (/^(?:mailto|tel):/.test(target)) return label ?? target.replace(/^\w+:/, '');
  // Slack shortens the label of a long link.
  if (!label || /…|\.\.\./.test(label)) return target;
  // An automatic link's label is what was typed. A link made by hand has two texts, and its label may be a disguise.
  const bare = (link: string): string =>
    link
      .toLowerCase()
      .replace(/^[a-z]+:\/\//, '')
      .replace(/\/$/, '');
  const isInternational = target.includes('xn--') && bare(target) === domainToASCII(bare(label).slice(0, 253));
  return bare(target) === bare(label) || isInternational ? label : `${label} ${target}`;
}

export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
