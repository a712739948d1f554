function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

const ALGORITHM = String.raw`(?:hmac-|cmac-)?(?:md5|sha(?:2?-?\d{1,3})?|aes-?\d{0,3}(?:-cmac)?)`;

/** The words that tell how the secret after them is stored, as alternatives for a pattern. */
export const ENCODING = [
  String.raw`\d|1[04]|8a`, // Cisco's and Arista's types
  'ENC|encrypted|unencrypted|hashed|clear(?:text)?|plain(?:text)?|simple|(?:irreversible-)?cipher|ciphertext',
  'ascii(?:-text)?|hex(?:adecimal)?|scrypt',
  ALGORITHM,
].join('|');

/** What else may stand between a keyword and its secret. */
export const OTHER_MODIFIER = [
  String.raw`level \d{1,2}|local|remote|text|type|value|set-key|key|is|hash(?= \$)`,
  String.raw`(?:id )?\d{1,10}(?= (?:${ALGORITHM}|type|value|authentication-mode) )|authentication-mode`, // ntp authentication-key 10 md5
  String.raw`(?:address(?: ipv6)?|hostname) \S{1,253}(?: [\d.]{7,15})? key`, // pre-shared-key address 192.0.2.1 key
  String.raw`(?:manager|operator)(?: user-name \S{1,64})?(?= (?:sha|plaintext))`, // password manager user-name lee sha1
  String.raw`(?<=key-string )password|config-key password-encrypt|eigrp \d{1,5}`,
  String.raw`(?<=-password )(?:accept|send)|(?<=msdp password )[\d.]{7,15}`, // lsp-password accept encrypted
  String.raw`peer \S{7,45}|option \d{1,5} for \S{1,64}|(?<=key )\d{2,5}(?= [067] \S)`, // MSDP, LDP, and a numbered key
].join('|');

/** What may follow a secret in the same statement. */
export const OPTIONS_AFTER_SECRET = String.raw`encrypted|nt-encrypted|pbkdf2|mschap|role|privilege|level|authenticate|timeout|address|hash|autocommand|access-class|expire|key-id|cryptographic-algorithm|(?:send|accept)-lifetime|\d$`;

/** The words with which a statement that holds a secret begins, as alternatives for a pattern. */
export const CONFIG_VERBS = [
  'username|local-user|enable|set|neighbor|peer|ip|ipv6|ppp|isis|ospf|area|vtp|ntp|ntp-service|aaa|crypto|isakmp',
  'standby|vrrp|glbp|hsrp|mpls|l2tp|digest|vpdn|failover|ikev[12]|wlccp|dot1x|eap|cable|super|security|key|pac|machine',
  '(?:hw)?tacacs(?:-server)?|radius(?:-server)?|server-private|snmp-server|snmp-agent|(?:local|remote)-authentication',
  'cts|sap|bfd|ldap-server|mgmtuser|license smart|enrollment|mount|test aaa-server|nmcli|aws configure',
  '(?:tmsh )?(?:create|modify) (?:auth|sys|ltm|net)|add (?:system|authentication|aaa|vpn)',
  String.raw`authentication(?= (?:key|md5|mode|text|simple|local|remote))|authentication-mode|(?:user|client) \S{1,64}(?= (?:group|(?:insecure-)?password|secret|server-key))`,
].join('|');

/** After "password" or "secret" in a sentence. None of them is ever taken for the secret. */
export const PROSE_WORDS = setOf(
  `for from to of in on at by or and is was are has had have not with must will should cannot can does did if as the a an
   that this when expired expires expiry expiring changed change changes failed failure mismatch incorrect invalid wrong
   required accepted rejected denied missing reset updated attempt attempts authentication check found provided supplied`,
);

/** Keywords that stand where the secret would, in statements that hold none: `password encryption aes`. */
export const NOT_SECRETS = setOf(
  `encryption encryption-key strength-check secure-mode policy prompt minimum min-length minimum-length max-length
   complexity history aging lifetime expire expiration recovery enable disable enabled disabled none chain generate
   zeroize import export storage pubkey-chain exchange management keychain key-chain algorithm hash-algorithm mode
   format length size id index file default auto ssh rsa dsa ecdsa sha md5 local remote type timeout keypair required
   strength change-type minimum-changes maximum-length control ipsec pre-shared-key pre-shared-secret username
   inbound outbound keyboard publickey`,
);
