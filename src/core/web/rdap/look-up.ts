import * as z from 'zod';
import { NetdeskError } from '../../errors.js';
import type { TargetPolicy } from '../../policy/targets.js';
import type { Services } from '../../services.js';
import { cacheOf } from '../../store/cache.js';
import {
  bootstrapFileOf,
  findRegistry,
  folderUrlOf,
  type Registries,
  readBootstrap,
  registriesSchema,
} from './bootstrap.js';
import { fetchRdap } from './client.js';
import { type RdapQuery, rdapPathOf, reasonToWithhold } from './query.js';
import { type Registration, readRegistration, registrationSchema } from './registration.js';

export const RDAP_KEPT_SECONDS = { bootstrap: 86_400, found: 3600, missing: 300 } as const;

export interface RdapLookupOptions {
  readonly policy: TargetPolicy;
  readonly signal: AbortSignal;
  /** Ask the registry again. The bootstrap stays cached. */
  readonly fresh?: boolean;
}

export type RdapResult =
  /** No registry was asked. */
  | { readonly finding: 'withheld' | 'no-service'; readonly message: string }
  | {
      readonly finding: 'answer';
      readonly server: string;
      /** `null` where the registry has no such record. */
      readonly registration: Registration | null;
      readonly ageMs: number | null;
    };

const answerSchema = z.object({ server: z.string(), registration: registrationSchema.nullable() });

export async function lookUpRegistration(
  services: Services,
  query: RdapQuery,
  options: RdapLookupOptions,
): Promise<RdapResult> {
  const [folder] = folderUrlOf(services.settings.NETDESK_RDAP_URL);
  if (!folder) throw new NetdeskError('refused', 'whois is turned off: the operator has set NETDESK_RDAP_URL to off.');
  const withheld = reasonToWithhold(query);
  if (withheld) return { finding: 'withheld', message: withheld };

  const registries = await loadBootstrap(services, new URL(bootstrapFileOf(query), folder), options);
  const base = findRegistry(registries, query);
  if (!base) return { finding: 'no-service', message: describeNoService(query) };

  const url = new URL(rdapPathOf(query), base);
  const ownOrigins = ownOriginsOf(folder, registries);
  const { value, ageMs } = await services.use(cacheOf).remember({
    ...options,
    key: `rdap:v1:${url.origin}${url.pathname}`,
    schema: answerSchema,
    async ask(signal) {
      const { server, json } = await fetchRdap(services, url, { ...options, ownOrigins, signal });
      const registration = json === undefined ? null : readRegistration(json, query.kind);
      if (registration !== undefined) return { server, registration };
      throw new NetdeskError(
        'failed',
        `The RDAP server ${server} sent something other than a record of ${query.text}.`,
      );
    },
    ttlMs: ({ registration }) => RDAP_KEPT_SECONDS[registration ? 'found' : 'missing'] * 1000,
  });
  return { finding: 'answer', ...value, ageMs };
}

async function loadBootstrap(services: Services, url: URL, { policy, signal }: RdapLookupOptions): Promise<Registries> {
  const { value } = await services.use(cacheOf).remember({
    key: `rdap-bootstrap:v1:${url.origin}${url.pathname}`,
    schema: registriesSchema,
    signal,
    async ask(shared) {
      const { json } = await fetchRdap(services, url, { policy, ownOrigins: [url.origin], signal: shared });
      const registries = readBootstrap(json);
      if (registries) return registries;
      throw new NetdeskError(
        'failed',
        `${url.origin}${url.pathname} is not an RDAP bootstrap file. Check NETDESK_RDAP_URL.`,
      );
    },
    ttlMs: () => RDAP_KEPT_SECONDS.bootstrap * 1000,
  });
  return value;
}

/** The operator's bootstrap server, and the registries that it lists on its own host. */
function ownOriginsOf(folder: URL, registries: Registries): string[] {
  const listed = registries.flatMap(([, urls]) => urls.flatMap(folderUrlOf));
  return [folder, ...listed.filter(({ hostname }) => hostname === folder.hostname)].map(({ origin }) => origin);
}

function describeNoService({ kind, text }: RdapQuery): string {
  if (kind !== 'domain') return `No single registry is in charge of ${text}, so none was asked.`;
  return `There is no RDAP service for ${text.slice(text.lastIndexOf('.'))} domains, so netdesk cannot look up ${text}.`;
}
