import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { button, type Reply } from '../core/bot/reply.js';
import { admitServer } from '../core/dns/admit.js';
import { resolverOf } from '../core/dns/resolver.js';
import { formatDnsServer } from '../core/dns/server.js';
import { policyFor } from '../core/probe/policy.js';
import { lookUp } from './dns/look-up.js';
import { lookupReply } from './dns/lookup-reply.js';
import { MAX_QUESTIONS, readRequest } from './dns/request.js';

export const command = defineCommand({
  name: 'dns',
  summary: 'Look up DNS records, or the name of an address',
  details: [
    'Names, addresses, URLs, e-mail addresses, record types and one @server come in any order. With no type it asks for A and AAAA, for PTR of an address, and for MX of an e-mail address.',
    'A server is @host, @host:port, @tls://host or @https://host/path.',
    `Answers are cached for their TTL. One request may ask ${MAX_QUESTIONS} questions (names times types).`,
  ],
  examples: ['dns example.com', 'dns example.com MX TXT @1.1.1.1', 'dns 192.0.2.10'],
  args: z.object({
    name: z.array(z.string()).describe('A name or an address, then any record types and an @server'),
    fresh: z.boolean().optional().describe('Ask again, even if the answer is cached'),
    tcp: z.boolean().optional().describe('Ask over TCP'),
  }),
  positionals: ['name'],
  trusted: true,
  async run({ name: words, fresh, tcp }, { caller, services, signal, audit }): Promise<Reply> {
    const { subjects, server } = readRequest(words);
    const resolver = services.use(resolverOf);
    const policy = policyFor(caller, services.settings);
    audit([...subjects.map(({ label }) => label), ...(server ? [`@${formatDnsServer(server)}`] : [])]);
    const servers = server && [await admitServer(resolver, server, policy, signal)];
    const options = { signal, servers, fresh, tcp };
    const reply = lookupReply(await Promise.all(subjects.map((subject) => lookUp(resolver, subject, options))));
    return { ...reply, buttons: [button('Refresh', 'dns', ...words, ...(tcp ? ['--tcp'] : []), '--fresh')] };
  },
});
