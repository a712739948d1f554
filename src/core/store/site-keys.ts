/** Everything of one site lies under `netdesk:site:<name>:`, so that one ACL pattern confines it. */
export const SITE_PREFIX = 'netdesk:site';

export function siteKey(site: string, rest: string): string {
  return `${SITE_PREFIX}:${site}:${rest}`;
}
