import { isAt } from '../characters.js';

// tcp4  0  0  192.0.2.1.631, or IP 192.0.2.1.5353 > 192.0.2.9.53
const PROTOCOL_BEFORE = /(?<=(?<![\w-])(?:tcp|udp)(?:4|6|46)? .{0,120}|\bIP |[<>] )/y;
// 192.0.2.1.631  192.0.2.9.50122  ESTABLISHED
const PEER_OR_STATE_AFTER = /\S{1,260} +(?:[<>] |(?:\S{1,260} +)?(?:LISTEN|ESTABLISHED|\w{1,9}_WAIT))/y;

/** Whether a token stands where BSD's netstat and tcpdump print `address.port`. */
export function isSocket(text: string, start: number): boolean {
  return isAt(PROTOCOL_BEFORE, text, start) || isAt(PEER_OR_STATE_AFTER, text, start);
}
