import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { policyFor } from '../core/policy/targets.js';
import { lookUpRegistration, RDAP_KEPT_SECONDS } from '../core/web/rdap/look-up.js';
import { parseRdapQuery } from '../core/web/rdap/query.js';
import { formatDuration } from '../core/words.js';
import { whoisReply } from './web/whois-reply.js';

export const command = defineCommand({
  name: 'whois',
  summary: 'Show the holder and the abuse contact of a domain, address or AS number',
  details: [
    'It asks the registry over RDAP. Of a host name, only the registered domain is sent. Private addresses and internal names are never sent.',
    `An answer is cached for ${formatDuration(RDAP_KEPT_SECONDS.found)}.`,
  ],
  examples: ['whois example.com', 'whois 9.9.9.9', 'whois AS3333'],
  args: z.object({
    query: z.string().describe('A domain, host name, URL, address, subnet or AS number'),
    fresh: z.boolean().optional().describe('Ask the registry again, even if the answer is cached'),
  }),
  positionals: ['query'],
  tooManyAdvice: 'It takes one name or address, or an AS number as one word, such as AS3333.',
  trusted: true,
  // Registries block those who ask often.
  minRepeatMs: 10 * 60_000,
  async run(args, { caller, services, signal, audit }): Promise<Reply> {
    const query = parseRdapQuery(args.query);
    audit([query.text]);
    const options = { policy: policyFor(caller, services.settings), signal, fresh: args.fresh };
    return whoisReply(query, await lookUpRegistration(services, query, options));
  },
});
