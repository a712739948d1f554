import * as z from 'zod';
import { formatDnsServer } from '../core/address/dns-server.js';
import { type Context, defineCommand } from '../core/bot/command.js';
import { button, type Reply } from '../core/bot/reply.js';
import { type CompareOptions, compare, MAX_NAME_SERVERS } from '../core/dns/compare.js';
import { MAX_QUERIES, walkDelegation } from '../core/dns/delegation.js';
import { permitServer } from '../core/dns/permit-server.js';
import { resolverOf } from '../core/dns/resolver.js';
import { ROOT_SERVERS } from '../core/dns/root-hints.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { compareReply } from './dns/compare-reply.js';
import { lookUp } from './dns/look-up.js';
import { lookupReply } from './dns/lookup-reply.js';
import { MAX_QUESTIONS, readDnsRequest, type Subject } from './dns/request.js';
import { traceReply } from './dns/trace-reply.js';

const MAX_TYPES_OF_ONE_NAME = 8;

export const command = defineCommand({
  name: 'dns',
  summary: 'Look up DNS records, or the name of an address',
  details: [
    'Names, addresses, URLs, e-mail addresses, record types and one @server come in any order. With no type it asks for A and AAAA, for PTR of an address, and for MX of an e-mail address.',
    'A server is @host, @host:port, @tls://host or @https://host/path.',
    `Answers are cached for their TTL. One request may ask ${MAX_QUESTIONS} questions (names times types).`,
    `--compare and --trace take one name and up to ${MAX_TYPES_OF_ONE_NAME} types, and never use the cache. --compare asks up to ${MAX_NAME_SERVERS} name servers, and --trace sends up to ${MAX_QUERIES} queries.`,
  ],
  examples: [
    'dns example.com',
    'dns example.com MX TXT @1.1.1.1',
    'dns 192.0.2.10',
    'dns www.example.com --compare',
    'dns www.example.com --trace',
  ],
  args: z.object({
    name: z.array(z.string()).describe('A name or an address, then any record types and an @server'),
    fresh: z.boolean().optional().describe('Ask again, even if the answer is cached'),
    tcp: z.boolean().optional().describe('Ask over TCP'),
    compare: z.boolean().optional().describe("Ask the zone's own servers and the resolvers, and mark what differs"),
    trace: z.boolean().optional().describe('Follow the delegation from the root'),
  }),
  positionals: ['name'],
  trusted: true,
  deadlineMs: 60_000,
  async run(args, context): Promise<Reply> {
    const { caller, services, signal } = context;
    const { fresh, tcp } = args;
    const { subjects, server, argv } = readDnsRequest(args.name);
    if (args.compare && args.trace) throw new NetdeskError('usage', 'Give --compare or --trace, not both.');
    const single = (args.compare || args.trace) && singleSubject(subjects, args.compare ? '--compare' : '--trace');
    context.audit([...subjects.map(({ label }) => label), ...(server ? [`@${formatDnsServer(server)}`] : [])]);

    const resolver = services.use(resolverOf);
    const policy = policyFor(caller, services.settings);
    const servers = server && [await permitServer(resolver, server, policy, { signal, fresh })];
    const options = { signal, servers, fresh, tcp, policy };
    let reply: Reply;
    if (!single) reply = lookupReply(await Promise.all(subjects.map((subject) => lookUp(resolver, subject, options))));
    else if (args.trace) reply = await trace(single, options, context);
    else reply = compareReply(single, await compare(resolver, single.name, single.types, options));

    const flags = (['tcp', 'compare', 'trace'] as const).filter((flag) => args[flag]).map((flag) => `--${flag}`);
    return { ...reply, buttons: [button('Refresh', 'dns', ...argv, ...flags, '--fresh'), ...(reply.buttons ?? [])] };
  },
});

function singleSubject([subject, another]: readonly Subject[], option: string): Subject {
  if (!subject || another) throw new NetdeskError('usage', `${option} takes one name.`);
  const { types } = subject;
  if (types.length > MAX_TYPES_OF_ONE_NAME)
    throw new NetdeskError('limit', `${option} takes at most ${MAX_TYPES_OF_ONE_NAME} types.`);
  if (types.length > 1 && types.includes('DS')) {
    throw new NetdeskError('usage', `DS records live in the parent zone, so with ${option} ask for DS alone.`);
  }
  return subject;
}

/** An @server stands in for the root. */
async function trace(subject: Subject, options: CompareOptions, { services, progress }: Context): Promise<Reply> {
  const chosen = options.servers ?? services.settings.NETDESK_DNS_ROOT_HINTS;
  let done = 0;
  const walk = await walkDelegation(services.use(resolverOf).client, subject.name, subject.types, {
    ...options,
    roots: chosen.length > 0 ? chosen : ROOT_SERVERS,
    rootsArePermitted: chosen.length > 0,
    onStep: () => progress({ label: 'Asking name servers', done: ++done }),
  });
  return traceReply(subject, walk);
}
