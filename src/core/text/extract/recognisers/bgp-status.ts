import { after, isAt } from '../../../sticky-patterns.js';

/** The last of these letters tells where a route came from: internal, external, local, aggregate and so on. */
const STATUS_BEFORE = after(
  /[*>][>|=&]?[mbx]?[ielcar]/, // *>i10.44.0.0/16, *bi10.44.0.0/16
  /(?:^|\n) {0,2}[*sdhrxVN ]{0,2} [ielcar]/, // "* i10.44.0.0/16", "x e10.44.0.0/16"
);

/** Whether the status letters of a BGP table end here. Routers print the prefix after them with no space. */
export function followsBgpStatus(text: string, at: number): boolean {
  return isAt(STATUS_BEFORE, text, at);
}
