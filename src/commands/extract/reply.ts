import type { Context } from '../../core/bot/command.js';
import { type Button, button, type Note, note, type Reply, table } from '../../core/bot/reply.js';
import { loadLookups } from '../../core/lookup/lookups.js';
import { rightsOf } from '../../core/policy/roles.js';
import { hasTableOptions, type Table } from '../../core/table/table.js';
import { ipOfValue } from '../../core/text/extract/addresses.js';
import type { Extraction } from '../../core/text/extract/extractor.js';
import { type Counted, DEFAULT_TYPES, VALUE_TYPES, type ValueType } from '../../core/text/extract/values.js';
import { formatCount, listOf, plural } from '../../core/words.js';
import { type AddressContext, rollUp, rowsOf, type ValueRow } from './rows.js';

export const MAX_RESOLVED = 500;
const NETWORKS_SHOWN = 10;
/** In a terminal. Chat has limits of its own, and attaches the rest. */
const ROWS_SHOWN = 1000;

const NOUNS: Readonly<Record<ValueType, readonly [heading: string, one: string]>> = {
  ipv4: ['IPv4', 'IPv4 address'],
  ipv6: ['IPv6', 'IPv6 address'],
  cidr: ['subnet', 'subnet'],
  mac: ['MAC', 'MAC address'],
  email: ['e-mail', 'e-mail address'],
  url: ['URL', 'URL'],
  host: ['host', 'host'],
  account: ['account', 'account'],
  sid: ['SID', 'SID'],
  phone: ['phone', 'phone number'],
  path: ['path', 'path'],
};

/** Columns that no row has a value for are not drawn. */
const DETAILS = ['scope', 'label', 'name', 'asn', 'org', 'country', 'vendor', 'lookalike'];

export interface ReplyOptions {
  readonly resolve?: boolean;
  readonly loose?: boolean;
  /** Whether `--in` or `--scope` narrowed the search. */
  readonly filtered?: boolean;
}

interface Resolved {
  readonly names: ReadonlyMap<string, string>;
  /** How many addresses may have a name that was not learned. */
  readonly unresolved: number;
  readonly notes: readonly (Note | false)[];
}

/** Adds scopes, labels, names and vendors to what was found, and lays it out. */
export async function extractionReply(found: Extraction, context: Context, options: ReplyOptions = {}): Promise<Reply> {
  const addresses = [...(found.values.ipv4 ?? []), ...(found.values.ipv6 ?? [])];
  const { labels, asn } = await loadLookups(context.services);
  const resolved = options.resolve ? await resolveNames(addresses, context) : undefined;
  const { usesNetwork, seesSecrets } = rightsOf(context.caller);
  const known: AddressContext = {
    labels: usesNetwork ? labels : undefined,
    asn,
    names: resolved?.names,
    loose: options.loose,
    masksSecrets: !seesSecrets,
  };
  const lists = await rowsOf(found, known);
  const addressRows = [...(lists.get('ipv4') ?? []), ...(lists.get('ipv6') ?? [])];
  const networks = await rollUp(addressRows, known);
  const counts = [...lists].flatMap(([type, { length }]) => (length > 0 ? [plural(length, NOUNS[type][1])] : []));
  const nothing = options.filtered ? 'Nothing that passes the filter' : 'Nothing found';
  return {
    title: `${counts.length > 0 ? listOf(counts) : nothing} in ${plural(found.lines, 'line')}`,
    outcome: counts.length > 0 ? undefined : 'negative',
    parts: [
      ...[...lists].map(([type, rows]) => tableOf(type, rows, isOnScreen(context))),
      table(networks.slice(0, NETWORKS_SHOWN), ['cidr', 'addresses', { field: 'count', bar: true }, 'label'], {
        title:
          networks.length > NETWORKS_SHOWN ? `The busiest of ${formatCount(networks.length)} networks` : 'By network',
        aside: true,
      }),
      ...notesOn(found),
      ...(resolved?.notes ?? []),
    ],
    buttons: usesNetwork && context.services.settings.NETDESK_RDAP_URL !== 'off' ? whoisButton(addressRows) : [],
    data: {
      ...Object.fromEntries(DEFAULT_TYPES.map((type) => [type, []])),
      ...Object.fromEntries(lists),
      networks,
      lines: found.lines,
      lookalikes: found.lookalikes,
      uncounted: found.uncounted,
      unresolved: resolved?.unresolved ?? null,
    },
  };
}

/** For the public address that is mentioned most often, if there is one. */
function whoisButton(addresses: readonly ValueRow[]): Button[] {
  let top: ValueRow | undefined;
  for (const row of addresses) if (row.scope === 'public' && !row.lookalike && row.count > (top?.count ?? 0)) top = row;
  return top ? [button(`Who is ${top.value}?`, 'whois', top.value)] : [];
}

/** Whether the tables go to a terminal as they are. */
function isOnScreen({ stream, output }: Context): boolean {
  return stream !== undefined && output.format === 'text' && !hasTableOptions(output);
}

function tableOf(type: ValueType, rows: readonly ValueRow[], onScreen: boolean): Table {
  const details = DETAILS.filter((field) => rows[0] && field in rows[0]);
  const columns = [{ field: 'value', label: NOUNS[type][0] }, { field: 'count', bar: true }, ...details];
  const whole = table(rows, columns, { key: type, fields: ['type', 'value', 'count', 'firstLine'] });
  const isCut = onScreen && rows.length > ROWS_SHOWN;
  return isCut ? { ...whole, rows: rows.slice(0, ROWS_SHOWN), collected: { total: rows.length } } : whole;
}

function notesOn({ lookalikes, hasMoreLookalikes, uncounted, values }: Extraction): (Note | false)[] {
  const capped = VALUE_TYPES.filter((type) => uncounted[type]).map((type) => {
    const kept = plural(values[type]?.length ?? 0, NOUNS[type][1]);
    return note(
      `The list is capped at the first ${kept}, so ${plural(uncounted[type] ?? 0, 'mention')} of others went uncounted.`,
    );
  });
  const leftOut = `${hasMoreLookalikes ? 'at least ' : ''}${plural(lookalikes, 'look-alike')}`;
  return [
    ...capped,
    capped.length > 0 && note('--type, --in and --scope keep other values from filling the list.'),
    lookalikes > 0 && note(`Left out ${leftOut}. --loose shows ${lookalikes === 1 ? 'it' : 'them'}.`),
  ];
}

async function resolveNames(addresses: readonly Counted[], { services, signal, progress }: Context): Promise<Resolved> {
  const chosen = addresses.toSorted((a, b) => b.count - a.count).slice(0, MAX_RESOLVED);
  const { reverseNames } = await import('../../core/dns/reverse.js');
  const problems: string[] = [];
  const names = await reverseNames(
    services,
    chosen.map(({ value }) => ipOfValue(value)),
    { signal, onProgress: progress, onFailure: (problem) => problems.push(problem) },
  );
  const pastCap = addresses.length - chosen.length;
  const notes = [
    pastCap > 0 && note(`Names were looked up only for the ${MAX_RESOLVED} most frequent addresses.`),
    problems.length > 0 && note(`${plural(problems.length, 'address')} could not be looked up. ${problems[0]}`),
  ];
  return { names, unresolved: pastCap + problems.length, notes };
}
