import type { JsonObject } from '../../../../json.js';
import { detach, type Table } from '../../../../table/table.js';
import { formatCount, listOf, plural } from '../../../../words.js';
import { TopValues } from '../../common/top-values.js';
import type { FlowRow } from './flow-row.js';

const MAX_WAITING = 100_000;
// S, or SEW where ECN is offered
const SYN = /^SE?W?$/;

/** Follows the TCP handshakes in a packet capture, to find the connections that were refused or got no answer. */
export class Handshakes {
  /** The server of each connection that has had no answer yet. */
  private readonly waiting = new Map<string, string>();
  private readonly refused = new TopValues('server');
  private readonly unanswered = new TopValues('server');
  private tried = 0;

  add({ source, sourcePort, destination, destinationPort, flags }: FlowRow): void {
    if (flags === null) return;
    const [from, to] = [socketOf(source, sourcePort), socketOf(destination, destinationPort)];
    const [forward, backward] = [`${from} ${to}`, `${to} ${from}`];
    if (!SYN.test(flags)) {
      if (this.waiting.delete(backward) && flags.includes('R')) this.refused.add(from);
      // A capture of one direction shows no answer, but the client's next packet proves that there was one.
      if (flags.includes('.')) this.waiting.delete(forward);
    } else if (!this.waiting.has(forward) && this.waiting.size < MAX_WAITING) {
      this.waiting.set(detach(forward), detach(to));
      this.tried++;
    }
  }

  /** Call it once, after the last packet. `problem` is empty if every connection was answered. */
  finish(): { problem: string; summary: JsonObject; parts: Table[] } {
    const { tried, refused, unanswered } = this;
    for (const server of this.waiting.values()) unanswered.add(server);
    const failures = Object.entries({ refused, unanswered }).filter(([, { total }]) => total > 0);
    const counts = listOf(failures.map(([word, { total }]) => `${formatCount(total)} ${word}`));
    return {
      problem: counts && `${counts} of ${plural(tried, 'TCP connection')}`,
      summary: { connections: { tried, refused: refused.total, unanswered: unanswered.total } },
      parts: failures.map(([word, servers]) => servers.table(word)),
    };
  }
}

function socketOf(host: string | null, port: number | null): string {
  return `${host?.includes(':') ? `[${host}]` : host}:${port ?? '?'}`;
}
