function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

/** The words with which a statement that holds a secret begins, as alternatives for a pattern. */
export const CONFIG_VERBS = [
  'username|local-user|enable|set|neighbor|peer|ip|ipv6|ppp|isis|ospf|area|vtp|ntp|ntp-service|aaa|crypto|isakmp',
  'standby|vrrp|glbp|hsrp|mpls|l2tp|digest|vpdn|failover|ikev[12]|wlccp|dot1x|eap|cable|super|security|key|pac|machine',
  '(?:hw)?tacacs(?:-server)?|radius(?:-server)?|server-private|snmp-server|snmp-agent|(?:local|remote)-authentication',
  String.raw`authentication(?= (?:key|md5|mode|text|simple))|authentication-mode|(?:user|client) \S{1,64}(?= (?:group|password|secret|server-key))`,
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
