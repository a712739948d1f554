import { blankComments } from './headers.js';

const METHODS = ['spf', 'dkim', 'dmarc'] as const;
export type AuthenticationResults = Record<(typeof METHODS)[number], string | null>;

// dkim=fail header.d=example.net
const RESULT = /^\s*(?<method>[a-z]+)(?:\/\d)? *= *(?<result>[a-z]+)/i;
// "a; dkim=pass", which a sender may choose as the first part of an address
const QUOTED = /"[^"]*"/g;

/**
 * What the last mail server found. A sender can write such headers too, but only below the server's own,
 * so those of any other server than the topmost are left out.
 */
export class Authentication {
  private server: string | undefined;
  private receivedSpf: string | undefined;
  private readonly found: AuthenticationResults = { spf: null, dkim: null, dmarc: null };

  get results(): AuthenticationResults {
    return { ...this.found, spf: this.found.spf ?? this.receivedSpf ?? null };
  }

  /** Takes an `Authentication-Results` header. */
  addResults(value: string): void {
    const clauses = blankComments(value.toLowerCase().replace(QUOTED, '""')).split(';');
    // Microsoft leaves out the server's name.
    const server = clauses[0]?.includes('=') ? '' : clauses[0]?.trim();
    this.server ??= server;
    if (server !== this.server) return;
    const results = clauses.map((clause) => RESULT.exec(clause)?.groups);
    for (const method of METHODS) {
      const all = results.filter((one) => one?.method === method).map((one) => one?.result);
      // Of several signatures, one that verifies is enough.
      this.found[method] ??= method === 'dkim' && all.includes('pass') ? 'pass' : (all[0] ?? null);
    }
  }

  /** Takes a `Received-SPF` header. */
  addSpf(value: string): void {
    this.receivedSpf ??= /^[a-z]+/.exec(value.toLowerCase())?.[0];
  }
}
