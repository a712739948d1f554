import { createRequire } from 'node:module';

// co.uk, com.br
const GENERIC_SECOND_LEVEL = /^(?:com?|net?|org?|edu|gov?|ac|mil)\./;

/**
 * How much a last label says about a name.
 * - `sure`: nothing but host names ends so.
 * - `usual`: a host, unless the rest reads as code.
 * - `word`: mostly a field or a method, as in `user.name`. It takes evidence.
 * - `extension`: mostly a file, as in `setup.py`. It takes evidence.
 */
export type Suffix = 'sure' | 'usual' | 'word' | 'extension';

function all(suffix: Suffix, labels: string): [string, Suffix][] {
  return labels.split(/\s+/).map((label) => [label, suffix]);
}

/** The customary private suffixes, and the public ones that are not `usual`. */
const KNOWN = new Map<string, Suffix>([
  ...all('sure', 'com net org edu gov mil arpa localdomain lan corp intranet onion'),
  ...all('usual', 'local internal intra localhost svc consul lab loc lcl priv dmz home test example invalid private'),
  ...all(
    'extension',
    `py md sh pl rs so cc ps pm am ac in mk ml tf la mo sc gs cr bz cl ms sb pf gd sv mm
     zip mov java cab cat pub map pid run fish one save target network link docs lds inc gold properties`,
  ),
  ...all(
    'word',
    `accountant ad analytics android apple as audio auto bar black blue bot box broker build buy call cam camera
     capital cards care career case cash center channel chat chrome cisco city claims click coach codes community compare computer
     contact cool country credit data date day deal delivery direct directory do domains dot download drive earth
     email energy engineering events exchange exposed fail family fast feedback film final finance fire fit fly foo
     forum free fund game gift global gmail google graphics green group guide health help here host hot house how
     id institute int joy land law lease legal like limited living management market meme menu microsoft mobile
     money movie music name new next nexus now observer office open oracle page partners parts pay phone photo
     photos pics pictures pin ping place play plus post press prime prod productions promo property
     protection radio read realtor red repair report rest review reviews rip room safe sale school search secure
     security select services shell show silk ski skin smart solar song sport spot star storage stream style sucks
     supply support surf tab talk tax team tel tickets tips total tours town training trust tube video vision vote
     watch weather web windows work works wow you zero zone`,
  ),
]);

type Tldts = typeof import('tldts');
let tldts: Tldts | undefined;

/** The public suffix list loads only when a text has a dotted word that ends in none of the labels above. */
function publicSuffixOf(name: string): string | undefined {
  tldts ??= createRequire(import.meta.url)('tldts') as Tldts;
  const { isIcann, publicSuffix } = tldts.parse(name, { extractHostname: false, detectIp: false });
  return (isIcann && publicSuffix) || undefined;
}

/** `label` is in lower case. Returns nothing if no host name ends so. */
export function suffixOf(label: string): Suffix | undefined {
  return KNOWN.get(label) ?? (publicSuffixOf(`a.co.${label}`) ? 'usual' : undefined);
}

export function isSuffix(label: string): boolean {
  return suffixOf(label.toLowerCase()) !== undefined;
}

/** Whether the name is registered under a suffix of two labels, such as `com.pl`. */
export function hasLongSuffix(name: string): boolean {
  const suffix = publicSuffixOf(name);
  return suffix !== undefined && suffix !== name && GENERIC_SECOND_LEVEL.test(suffix);
}
