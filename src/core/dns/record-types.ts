import { NetdeskError } from '../errors.js';
import { closest } from '../suggest.js';
import { quote } from '../words.js';

/** IANA's registry of record types. The common ones come first, so that they win a tie in "did you mean". */
const REGISTRY = `A=1 AAAA=28 CNAME=5 MX=15 NS=2 SOA=6 TXT=16 PTR=12 SRV=33 CAA=257 NAPTR=35 SSHFP=44 TLSA=52 DS=43
  DNSKEY=48 HTTPS=65 SVCB=64 ANY=255 MD=3 MF=4 MB=7 MG=8 MR=9 NULL=10 WKS=11 HINFO=13 MINFO=14 RP=17 AFSDB=18 X25=19
  ISDN=20 RT=21 NSAP=22 NSAP-PTR=23 SIG=24 KEY=25 PX=26 GPOS=27 LOC=29 NXT=30 EID=31 NIMLOC=32 ATMA=34 KX=36 CERT=37
  A6=38 DNAME=39 SINK=40 OPT=41 APL=42 IPSECKEY=45 RRSIG=46 NSEC=47 DHCID=49 NSEC3=50 NSEC3PARAM=51 SMIMEA=53 HIP=55
  NINFO=56 RKEY=57 TALINK=58 CDS=59 CDNSKEY=60 OPENPGPKEY=61 CSYNC=62 ZONEMD=63 DSYNC=66 SPF=99 NID=104 L32=105
  L64=106 LP=107 EUI48=108 EUI64=109 TKEY=249 TSIG=250 IXFR=251 AXFR=252 MAILB=253 MAILA=254 URI=256 AVC=258 DOA=259
  AMTRELAY=260 RESINFO=261 WALLET=262 TA=32768 DLV=32769`
  .split(/\s+/)
  .map((entry) => entry.split('=') as [name: string, code: string]);

const CODES = new Map(REGISTRY.map(([name, code]) => [name, Number(code)]));
const NAMES = new Map(REGISTRY.map(([name, code]) => [Number(code), name]));

/** Zone transfers, and types that only the protocol itself uses. */
const NOT_RECORDS = ['TYPE0', 'OPT', 'TKEY', 'TSIG', 'IXFR', 'AXFR', 'MAILB', 'MAILA'];

export function typeName(code: number): string {
  return NAMES.get(code) ?? `TYPE${code}`;
}

/** For a name that `typeName` or `parseType` gave. */
export function typeCode(name: string): number {
  return CODES.get(name) ?? Number(name.slice('TYPE'.length));
}

export function isTypeWord(word: string): boolean {
  return CODES.has(word.toUpperCase()) || /^type\d+$/i.test(word);
}

export function closestType(word: string): string | undefined {
  return closest(
    word,
    [...CODES.keys()].filter((name) => !NOT_RECORDS.includes(name)),
  );
}

/** For a word that `isTypeWord` accepts: `mx` and `TYPE15` are both `MX`. */
export function parseType(word: string): string {
  const code = typeCode(word.toUpperCase());
  if (code > 0xffff) throw new NetdeskError('invalid', `${quote(word)} is past the last record type, TYPE65535.`);
  const name = typeName(code);
  if (NOT_RECORDS.includes(name)) throw new NetdeskError('invalid', `${name} is not a record that can be looked up.`);
  return name;
}
