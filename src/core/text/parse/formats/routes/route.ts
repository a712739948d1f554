import { formatBlock, tryParseBlock } from '../../../../address/block.js';

/** One next hop of a route. */
export type Route = {
  cidr: string;
  via: string | null;
  interface: string | null;
  protocol: string | null;
  metric: number | null;
  /** The administrative distance, or preference. */
  distance: number | null;
  /** The VRF or routing table, where one is named. */
  table: string | null;
  /** Why the route is no plain path: `blackhole`, `linkdown`, `backup` and the like. */
  state: string | null;
};

export const ROUTE_FIELDS = ['cidr', 'via', 'interface', 'protocol', 'metric', 'distance', 'table', 'state'];

/** Reads the routing table as one system prints it. */
export interface RouteDialect {
  /** The routes that the line completes. It is empty for a heading, and `undefined` if the line is not understood. */
  read(text: string): Route[] | undefined;
}

export function routeTo(cidr: string, known: Partial<Route> = {}): Route {
  const unknown = { via: null, interface: null, protocol: null, metric: null, distance: null, table: null };
  return { cidr, ...unknown, state: null, ...known };
}

/** The canonical form of `address/mask`, or of a bare address as a block of one. */
export function canonicalCidr(text: string): string | undefined {
  const block = text.length <= 80 && /[.:]/.test(text) ? tryParseBlock(text) : undefined;
  return block && formatBlock(block);
}
