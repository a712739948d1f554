export interface MonitorLimits {
  readonly inAll: number;
  readonly perUser: number;
}

export interface NewEntry {
  readonly id: string;
  /** Whose limit it counts against. */
  readonly owner: string;
  readonly text: string;
}

/** Monitors as text, by id. Each method is one atomic step. */
export interface MonitorStore {
  /** Gives the limit that the entry would pass, if it was not added. */
  add(entry: NewEntry, limits: MonitorLimits): Promise<keyof MonitorLimits | undefined>;
  get(id: string): Promise<string | undefined>;
  all(): Promise<[id: string, text: string][]>;
  /** Replaces the entry, or with no `after` removes it. False if it is gone, or if `before` is given and differs. */
  replace(id: string, before: string | undefined, after: string | undefined): Promise<boolean>;
}

export class MemoryMonitorStore implements MonitorStore {
  private readonly entries = new Map<string, NewEntry>();

  async add(entry: NewEntry, { inAll, perUser }: MonitorLimits): Promise<keyof MonitorLimits | undefined> {
    if (this.entries.size >= inAll) return 'inAll';
    if ([...this.entries.values()].filter(({ owner }) => owner === entry.owner).length >= perUser) return 'perUser';
    this.entries.set(entry.id, entry);
    return undefined;
  }

  async get(id: string): Promise<string | undefined> {
    return this.entries.get(id)?.text;
  }

  async all(): Promise<[string, string][]> {
    return [...this.entries].map(([id, { text }]) => [id, text]);
  }

  async replace(id: string, before: string | undefined, after: string | undefined): Promise<boolean> {
    const entry = this.entries.get(id);
    if (!entry || (before !== undefined && entry.text !== before)) return false;
    if (after === undefined) this.entries.delete(id);
    else this.entries.set(id, { ...entry, text: after });
    return true;
  }
}
