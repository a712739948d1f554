/** Short-lived shared state. Every entry expires. */
export interface Store {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string, ttlMs: number): Promise<void>;
  /** True for the one caller that finds the key free. */
  claim(key: string, ttlMs: number): Promise<boolean>;
  /** Counts within a window that opens at the first call. */
  increment(key: string, windowMs: number): Promise<WindowCount>;
  close(): Promise<void>;
}

export interface WindowCount {
  readonly count: number;
  readonly resetsInMs: number;
}
