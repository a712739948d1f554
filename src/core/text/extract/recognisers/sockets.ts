import { isAt } from '../characters.js';

const PROTOCOL_BEFORE = /(?<=(?<![\w-])(?:tcp|udp)(?:4|6|46)? .{0,120}|\bIP |[<>] )/y;
const PEER_OR_STATE_AFTER = /\S{1,260} +(?:[<>] |(?:\S{1,260} +)?(?:LISTEN|ESTABLISHED|\w{1,9}_WAIT))/y;

/** Whether a token stands where BSD's netstat and tcpdump print `address.port`. */
export function isSocket(text: string, start: number): boolean {
  return isAt(PROTOCOL_BEFORE, text, start) || isAt(PEER_OR_STATE_AFTER, text, start);
}
