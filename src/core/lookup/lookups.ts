import { stat } from 'node:fs/promises';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import type { AsnDatabase } from './asn.js';
import type { Labels } from './labels.js';

/** What the operator's files say about addresses. Each is absent where its setting is. */
export interface Lookups {
  readonly labels?: Labels;
  readonly asn?: AsnDatabase;
}

/** Loads and checks both files, or throws a `settings` error that names the wrong one. */
export async function loadLookups(services: Services): Promise<Lookups> {
  const files = services.use(filesOf);
  return { labels: await files.labels?.read(), asn: await files.asn?.read() };
}

function filesOf({ settings }: Services): { labels?: LoadedFile<Labels>; asn?: LoadedFile<AsnDatabase> } {
  const { NETDESK_LABELS_FILE: labels, NETDESK_ASN_FILE: asn } = settings;
  return {
    labels: labels
      ? new LoadedFile('NETDESK_LABELS_FILE', labels, async () => (await import('./labels.js')).loadLabels(labels))
      : undefined,
    asn: asn
      ? new LoadedFile('NETDESK_ASN_FILE', asn, async () => (await import('./asn.js')).loadAsnDatabase(asn))
      : undefined,
  };
}

/** A file's contents, loaded again once it has changed, so that an edit needs no restart. */
class LoadedFile<T> {
  private loaded?: { stamp: string; contents: Promise<T> };

  constructor(
    private readonly setting: string,
    private readonly path: string,
    private readonly load: () => Promise<T>,
  ) {}

  async read(): Promise<T> {
    const { mtimeMs, size } = await stat(this.path).catch(() => {
      throw new NetdeskError('settings', `${this.setting} names a file that does not exist or cannot be read.`);
    });
    const stamp = `${mtimeMs} ${size}`;
    if (this.loaded?.stamp !== stamp) this.loaded = { stamp, contents: this.load() };
    return this.loaded.contents;
  }
}
