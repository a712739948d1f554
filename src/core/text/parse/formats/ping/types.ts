export type EchoLine = {
  seq: number | null;
  from: string;
  bytes: number | null;
  ttl: number | null;
  timeMs: number | null;
};

export type Times = { minMs: number; avgMs: number; maxMs: number };

export type PingLine =
  | { kind: 'header'; target: string; address: string | null; firstSeq?: number; isWindows?: boolean }
  | { kind: 'echo'; echo: EchoLine }
  /** A request without a reply. Windows counts a `notice` from a router as received. */
  | { kind: 'loss'; seq?: number; notice?: string; isCertain: boolean }
  | { kind: 'notice'; notice: string }
  | { kind: 'heading'; target: string; address: string | null }
  | { kind: 'counts'; sent: number; received: number; isWindows?: boolean; times?: Times }
  | { kind: 'times'; times: Times }
  | { kind: 'detail' };
