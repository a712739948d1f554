/** Emoji whose names are also groups of an IPv6 or MAC address, such as the `:ab:` in `00:50:56:ab:12:34`. */
const NAMES: Readonly<Record<string, string>> = {
  '🅰': 'a',
  '🅱': 'b',
  '🆎': 'ab',
  '🔤': 'abc',
  '🔡': 'abcd',
  '💿': 'cd',
  '🛏': 'bed',
  '🐝': 'bee',
  '💯': '100',
  '🔢': '1234',
};

const IN_ADDRESS = new RegExp(`(?<=[\\da-f:])(${Object.keys(NAMES).join('|')})\\ufe0f?(?=[\\da-f:])`, 'giu');
const SHORTCODE = new RegExp(`:(?=(?:${Object.values(NAMES).join('|')}|[\\da-f]*[g-z_]\\w*):)`, 'g');

/** Undoes what the client did to an address that was typed outside a code block. */
export function restoreAddresses(text: string): string {
  return text.replace(IN_ADDRESS, (_, emoji) => `:${NAMES[emoji]}:`);
}

/** Keeps those groups, and any other word between colons, from being drawn as emoji. */
export function escapeShortcodes(text: string): string {
  return text.replace(SHORTCODE, '\\:');
}
