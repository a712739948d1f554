import { type HasKeywords, KeywordIndex } from '../keyword-index.js';
import type { SecretSpan } from './spans.js';

// Secrets that can be told by their own spelling, wherever they stand.

interface Shape extends HasKeywords {
  /** A group `prefix` is the part of a match that is not secret. */
  readonly pattern: RegExp;
}

function shape(keywords: string, pattern: RegExp): Shape {
  return { keywords: keywords.split(' '), pattern: new RegExp(pattern, 'g') };
}

function base64Of(text: string): string {
  return Buffer.from(text).toString('base64');
}

const PRIVATE_KEY_NAME = String.raw`[A-Z\d ]{0,20}PRIVATE KEY(?: BLOCK)?|OpenVPN (?:Static key V1|tls-crypt-v2 \w{6} key)`;
// -----BEGIN RSA PRIVATE KEY-----
export const PRIVATE_KEY_BEGIN = new RegExp(`-{4} ?BEGIN (?:${PRIVATE_KEY_NAME}) ?-{4,5}`);
/** Each is a multiple of three letters long, so that its Base64 does not depend on what follows. */
const PRIVATE_KEY_STARTS = ['PRIVATE', 'RSA PRI', 'DSA PRI', 'EC PRIV', 'OPENSSH', 'ENCRYPT'].map(
  (name) => `-----BEGIN ${name}`,
);
const CRYPT_SCHEME = String.raw`[1-9]|14|2[abxy]|g?y|apr1|sha\d{1,3}|argon2(?:id|i|d)|pbkdf2[\w-]{0,10}|scrypt|aes1?|M`;

const SHAPES: readonly Shape[] = [
  // The hashes and ciphers of Unix, Cisco, Junos and F5: $1$salt$hash, $9$…, $sha512$5000$…, $2y$10$…
  shape('$', new RegExp(String.raw`\$(?:${CRYPT_SCHEME})\$(?!\d\$)(?:[\w./+=$-]|,(?=[mtp]=)){6,}`)),
  // Comware and Huawei: $c$3$…, $1a$…$, %^%#…%^%#
  shape('$c$ $h$ $1 %^% %$% %@% %+%', /(?:\$(?:[ch]\$\d|1[a-d])\$|%[$@^+]%[#$@%])\S{8,}/),
  // LDAP and Palo Alto: {SSHA}…, -AQ==…
  shape('{s {md5 {crypt -AQ==', /(?:\{(?:S?SHA\d{0,3}|S?MD5|CRYPT)\}|-AQ==)[\w./+=$]{8,}/),
  // A JSON Web Token
  shape('eyJ', /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}(?:\.[\w-]+){0,3}/),
  // AWS and Google
  shape('AKIA ASIA AIza ya29.', /\b(?:(?:AKIA|ASIA)[A-Z\d]{16}\b|AIza[\w-]{35}|ya29\.[\w-]{20,})/),
  // GitHub, GitLab and npm
  shape('ghp_ gho_ ghu_ ghs_ ghr_ github_pat_', /\b(?:gh[pousr]_[A-Za-z\d]{30,}|github_pat_\w{22,})/),
  shape('glpat- npm_', /\b(?:glpat-[\w-]{20,}|npm_[A-Za-z\d]{36})/),
  // Slack, Vault and Tailscale
  shape('xox xapp- hvs. hvb. tskey-', /\b(?:(?:xox[abeprs]|xapp|tskey)-[\w-]{10,}|hv[sb]\.[\w-]{20,})/),
  // Stripe, SendGrid, and the makers of language models
  shape('k_live_ k_test_ SG.', /\b(?:[sr]k_(?:live|test)_\w{16,}|SG\.[\w-]{16,40}\.[\w-]{16,})/),
  shape('sk-', /\bsk-(?:(?:proj|ant)-[\w-]{20,}|[A-Za-z\d]{32,})/),
  // The path of a webhook
  shape('hooks.slack.', /(?<prefix>hooks\.slack\.com\/(?:services|workflows|triggers)\/)[\w/]+/),
  shape(
    '/webhooks/ telegram.',
    /(?<prefix>discord(?:app)?\.com\/api\/webhooks\/|api\.telegram\.org\/bot)\d+[/:][\w-]+/,
  ),
  // A private key's whole file in Base64, as pfSense and Kubernetes store it
  shape(base64Of('-----BEGI'), new RegExp(String.raw`(?:${PRIVATE_KEY_STARTS.map(base64Of).join('|')})[\w+/=]*`)),
  // A private key, up to its END line
  shape('BEGIN', new RegExp(String.raw`(?<prefix>${PRIVATE_KEY_BEGIN.source}\s*)(?:[\w+/=:,\\\s]|-(?!-))*`)),
];
const INDEX = new KeywordIndex(SHAPES);

export const SHAPE_KEYWORDS = SHAPES.flatMap(({ keywords }) => keywords);

/** Where hashes, well-known tokens and private keys lie in a text. */
export function shapeSpans(text: string): SecretSpan[] {
  return INDEX.itemsFor(text).flatMap(({ pattern }) =>
    [...text.matchAll(pattern)].map(
      ({ 0: written, groups, index }): SecretSpan => [
        index + (groups?.prefix?.length ?? 0),
        index + written.trimEnd().length,
      ],
    ),
  );
}
