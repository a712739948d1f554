/** How ipconfig words the kind of an adapter, before its name. In any other language the whole heading is the name. */
const KINDS = [
  // English, and the other languages that put the word for "adapter" last.
  '.{0,40}?(?:adapter|adaptér|adaptör|адаптер|适配器|介面卡|網路卡|アダプター?|어댑터|bağdaştırıcısı|-?kort|sovitin)',
  'Carte (?:Ethernet|réseau sans fil|Tunnel|inconnue|PPP|haut débit mobile)',
  'Adaptador (?:de )?(?:Ethernet|LAN inalámbrica|t[úu]nel|desconocido|desconhecido|PPP|(?:Rede|LAN) sem Fios?)',
  'Scheda (?:Ethernet|LAN wireless|Tunnel|sconosciuta|PPP)',
  'Karta (?:Ethernet|bezprzewodowej sieci LAN|tunelowa|PPP)',
];
const RUSSIAN = 'Адаптер (?:Ethernet|PPP|беспроводной локальной сети|широкополосной мобильной связи)';
// Ethernet adapter Lab
const HEADING = new RegExp(
  `^(?:${[RUSSIAN, ...KINDS.toReversed()].join('|')}) (?<name>.+)$|^(?<nameFirst>.+) - \\S+ адаптер$`,
  'iu',
);

/** The name in a heading without its colon, if the wording is known. */
export function adapterName(heading: string): string | undefined {
  const { name, nameFirst } = HEADING.exec(heading)?.groups ?? {};
  return name ?? nameFirst;
}
