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

// 🆎, or a server's own emoji with such a name: <:face:1100000000000000001>
const EMOJI = new RegExp(`(?<symbol>${Object.keys(NAMES).join('|')})\\ufe0f?|<a?:(?<name>[\\da-f]{1,4}):\\d+>`, 'giu');
// 00:50:56🆎12:34, and 2001:db8🆎💿1 for 2001:db8:ab::cd:1
const EMOJI_IN_ADDRESS = new RegExp(`(?<=[\\da-f:])(?:${EMOJI.source})+(?=[\\da-f:])`, 'giu');
// The first colon of :ab: or :smile:
const SHORTCODE = new RegExp(`:(?=(?:${Object.values(NAMES).join('|')}|[\\da-f]*[g-z_]\\w*):)`, 'g');

/** Undoes what the client did to an address that was typed outside a code block. */
export function restoreAddresses(text: string): string {
  return text.replace(EMOJI_IN_ADDRESS, (run) => run.replace(EMOJI, (_, symbol, name) => `:${name ?? NAMES[symbol]}:`));
}

/** Keeps those groups, and any other word between colons, from being drawn as emoji. */
export function escapeShortcodes(text: string): string {
  return text.replace(SHORTCODE, '\\:');
}
