import type { Catalog, Command } from '../core/bot/command.js';

/** Every command, in the order in which `help` lists them. */
export const catalog: Catalog = new Map<string, () => Promise<{ command: Command }>>([
  ['dns', () => import('./dns.js')],
  ['ping', () => import('./ping.js')],
  ['sweep', () => import('./sweep.js')],
  ['trace', () => import('./trace.js')],
  ['extract', () => import('./extract.js')],
  ['redact', () => import('./redact.js')],
  ['parse', () => import('./parse.js')],
  ['match', () => import('./match.js')],
  ['pair', () => import('./pair.js')],
  ['subnet', () => import('./subnet.js')],
  ['help', () => import('./help.js')],
]);
