import { isAt } from '../characters.js';

const ON_SOCKET_LINE =
  /(?<=(?<![\w-])(?:tcp|udp)(?:4|6|46)? .{0,120}|\bIP |[<>] )|\S{1,260} +(?:[<>] |(?:\S{1,260} +)?(?:LISTEN|ESTABLISHED|\w+_WAIT))/y;

/** Whether a token stands where BSD's netstat and tcpdump print `address.port`. */
export function isSocket(text: string, start: number): boolean {
  return isAt(ON_SOCKET_LINE, text, start);
}
