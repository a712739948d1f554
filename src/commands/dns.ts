import * as z from 'zod';
import { type Block, formatBlock, parseBlock } from '../core/address/block.js';
import { formatDnsServer } from '../core/address/dns-server.js';
import { type Context, defineCommand } from '../core/bot/command.js';
import { commandLineOf } from '../core/bot/command-line.js';
import { button, type Reply } from '../core/bot/reply.js';
import { compare, MAX_NAME_SERVERS } from '../core/dns/compare.js';
import { MAX_QUERIES, walkDelegation } from '../core/dns/delegation.js';
import { permitServer } from '../core/dns/permit-server.js';
import { resolverOf } from '../core/dns/resolver.js';
import { ROOT_SERVERS } from '../core/dns/root-hints.js';
import type { ZoneOptions } from '../core/dns/zone-finder.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { compareReply } from './dns/compare-reply.js';
import { lookUp } from './dns/look-up.js';
import { type LookupView, lookupReply } from './dns/lookup-reply.js';
import { MAX_QUESTIONS, MAX_SERVERS, readDnsRequest } from './dns/request.js';
import type { Subject } from './dns/subject.js';
import { traceReply } from './dns/trace-reply.js';

const MAX_TYPES_OF_ONE_NAME = 8;

export const command = defineCommand({
  name: 'dns',
  summary: 'Look up DNS records, or the name of an address',
  details: [
    'Names, addresses, URLs, e-mail addresses, record types, a class (CH) and @servers come in any order. With no type it asks for A and AAAA, for PTR of an address, and for MX of an e-mail address.',
    `A server is @host, @host:port, @tls://host or @https://host/path. Each of up to ${MAX_SERVERS} servers is asked.`,
    "dig's spellings work too: +short, +dnssec, +cd, +norecurse, +nsid, +subnet=, +tcp, +trace, -x, -t.",
    `Answers are cached for their TTL. One request may ask ${MAX_QUESTIONS} questions (names times types times servers).`,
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
    name: z.array(z.string()).describe('A name or an address, then any record types and @servers'),
    fresh: z.boolean().optional().describe('Ask again, even if the answer is cached'),
    tcp: z.boolean().optional().describe('Ask over TCP'),
    compare: z.boolean().optional().describe("Ask the zone's own servers and the resolvers, and mark what differs"),
    trace: z.boolean().optional().describe('Follow the delegation from the root'),
    short: z.boolean().optional().describe('Print only the values, one on each line'),
    dnssec: z.boolean().optional().describe('Ask for the DNSSEC signatures too'),
    cd: z.boolean().optional().describe('Ask the resolver not to check DNSSEC signatures'),
    noRecurse: z.boolean().optional().describe('Ask only for what the server already holds'),
    nsid: z.boolean().optional().describe('Ask the server which instance it is'),
    subnet: z.string().optional().describe('Ask for the answer that a client in this subnet gets'),
    search: z.boolean().optional().describe("Use the system's search list for a name with dots too"),
  }),
  positionals: ['name'],
  trusted: true,
  deadlineMs: 60_000,
  async run(args, context): Promise<Reply> {
    const { caller, services, signal } = context;
    const { fresh, tcp, noRecurse, search, short } = args;
    const { subjects, servers: named, argv } = readDnsRequest(args.name);
    if (args.compare && args.trace) throw new NetdeskError('usage', 'Give --compare or --trace, not both.');
    if (args.compare && short) throw new NetdeskError('usage', 'Give --compare or --short, not both.');
    const single = (args.compare || args.trace) && singleSubject(subjects, args.compare ? '--compare' : '--trace');
    const subnet = args.subnet === undefined ? undefined : parseClientSubnet(args.subnet);
    context.audit([...subjects.map(({ label }) => label), ...named.map((server) => `@${formatDnsServer(server)}`)]);

    const resolver = services.use(resolverOf);
    const policy = policyFor(caller, services.settings);
    const permitted = await Promise.all(
      named.map(({ absolute, ...server }) => permitServer(resolver, server, policy, { signal, fresh, absolute })),
    );
    const flags = { dnssec: args.dnssec, checkingDisabled: args.cd, nsid: args.nsid, subnet };
    const rootHints = services.settings.NETDESK_DNS_ROOT_HINTS;
    const servers = permitted.length > 0 ? permitted : undefined;
    const options = { signal, servers, fresh, tcp, noRecurse, search, flags, policy, rootHints };
    let reply: Reply;
    if (single && args.trace) reply = await trace(single, options, { flags, short }, context);
    else if (single) reply = compareReply(single, await compare(resolver, single.name, single.types, options));
    else {
      const eachServer = servers?.map((server) => ({ ...options, servers: [server] })) ?? [options];
      const found = subjects.flatMap((subject) => eachServer.map((one) => lookUp(resolver, subject, one)));
      reply = lookupReply(await Promise.all(found), { flags, short });
    }

    // Refresh repeats the flags as the schema spells them. The other arguments are added in their parsed form.
    const [, ...repeated] = commandLineOf(command, { ...args, name: undefined, subnet: undefined, fresh: undefined });
    const again = [...argv, ...repeated, ...(subnet ? [`--subnet=${formatBlock(subnet)}`] : [])];
    return { ...reply, buttons: [button('Refresh', 'dns', ...again, '--fresh'), ...(reply.buttons ?? [])] };
  },
});

/** As in dig, an address stands for itself, and `0` asks the resolver to pass on no subnet at all. */
function parseClientSubnet(text: string): Block {
  return parseBlock(text === '0' || text === '0/0' ? '0.0.0.0/0' : text);
}

function singleSubject([subject, another]: readonly Subject[], option: string): Subject {
  if (!subject || another) throw new NetdeskError('usage', `${option} takes one name.`);
  const { types } = subject;
  if (subject.class) throw new NetdeskError('usage', `${option} works only in class IN.`);
  if (types.length > MAX_TYPES_OF_ONE_NAME)
    throw new NetdeskError('limit', `${option} takes at most ${MAX_TYPES_OF_ONE_NAME} types.`);
  if (types.length > 1 && types.includes('DS')) {
    throw new NetdeskError('usage', `DS records live in the parent zone, so with ${option} ask for DS alone.`);
  }
  return subject;
}

/** The @servers take the place of the root servers. */
async function trace(
  subject: Subject,
  options: ZoneOptions,
  view: LookupView,
  { services, progress }: Context,
): Promise<Reply> {
  const chosen = options.servers ?? options.rootHints;
  let done = 0;
  const walk = await walkDelegation(services.use(resolverOf).client, subject.name, subject.types, {
    ...options,
    roots: chosen.length > 0 ? chosen : ROOT_SERVERS,
    rootsArePermitted: chosen.length > 0,
    onStep: () => progress({ label: 'Asking name servers', done: ++done }),
  });
  return traceReply(subject, walk, view);
}
