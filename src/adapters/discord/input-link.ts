/** Where a button finds the text again that its reply was about. The message is in the channel of the click. */
export interface InputLink {
  /** `request`: the message asked for a command, so its input is read. `message`: all of the message is read. */
  readonly kind: 'request' | 'message';
  readonly messageId: string;
}

// v1:request:1100000000000000001 parse --errors
const LINKED_LINE = /^v1:(?<kind>request|message):(?<messageId>\d+) (?<line>.*)$/s;

/** The word that stands before the command line in a button's id. */
export function formatInputLink({ kind, messageId }: InputLink): string {
  return `v1:${kind}:${messageId}`;
}

export function readButtonId(customId: string): { line: string; link?: InputLink } {
  const { kind, messageId = '', line } = LINKED_LINE.exec(customId)?.groups ?? {};
  return line === undefined ? { line: customId } : { line, link: { kind: kind as InputLink['kind'], messageId } };
}
