import { describe, expect, it } from 'vitest';
import { readDnsRequest } from '../../src/commands/dns/request.js';
import { formatDnsServer, parseDnsServer } from '../../src/core/address/dns-server.js';

const read = (line: string) => readDnsRequest(line.split(' '));

describe('the words of a dns request', () => {
  it.each([
    ['mx,Txt example.com', ['example.com MX,TXT']],
    ['example.com type15 TYPE65280', ['example.com MX,TYPE65280']],
    ['. ns', ['. NS']],
    ['example.com IN mx', ['example.com MX']],
    ['ch ns', ['ch NS']],
    ['in in ns', ['in NS']],
    ['version.bind chaos', ['version.bind TXT']],
    ['trail-.example.com https://-lead.example.com/ a', ['trail-.example.com A', '-lead.example.com A']],
    ['mx. ns', ['mx NS']],
    ['intranet', ['intranet A,AAAA']],
    ['web1 ns1 localhost a', ['web1 A', 'ns1 A', 'localhost A']],
    ['example.com/about example.com:443', ['example.com A,AAAA']],
    ['mailto:ann@example.com', ['example.com MX']],
    ['_dmarc.example.com *.example.com txt', ['_dmarc.example.com TXT', '*.example.com TXT']],
    ['::ffff:192.0.2.1', ['1.2.0.192.in-addr.arpa PTR']],
    ['192.0.2.1:53', ['1.2.0.192.in-addr.arpa PTR']],
    ['example.com 192.0.2.1 A', ['example.com A', '1.2.0.192.in-addr.arpa PTR']],
    ['192.0.2.1 cname', ['1.2.0.192.in-addr.arpa CNAME']],
    ['0/26.2.0.192.in-addr.arpa ns', ['0/26.2.0.192.in-addr.arpa NS']],
    ['Front\\032\\068esk.example.com. srv', ['front\\032desk.example.com SRV']],
  ])('%s', (line, expected) => {
    expect(read(line).subjects.map(({ name, types }) => `${name} ${types}`)).toEqual(expected);
  });

  it.each([
    ['example.com MXX', 'Did you mean MX?'],
    ['AAA example.com', 'Did you mean AAAA?'],
    ['intranet txtt', 'Did you mean TXT?'],
    ['example.com bogus', '"bogus" is not a record type'],
    ['example.com nsec4', '"nsec4" is not a record type'],
    ['example.com TYPE1x', 'is not a record type'],
    ['example.com TYPE65536', 'past the last record type'],
    ['example.com axfr', 'not a record that can be looked up'],
    ['example.com in ch', 'Give one class'],
    ['mx', 'as a name it is "mx."'],
    ['010.1.1.1', 'leading zero'],
    ['192.0.2.0/24', 'is a subnet'],
    ['a..example.com', 'label 2 is empty'],
    ['a\\999.example.com', 'wrong escape'],
    [`example.com ${Array.from({ length: 9 }, (_, index) => `@192.0.2.${index}`).join(' ')}`, 'the limit is 8'],
    ['example.com @', 'is not a DNS server'],
    [Array.from({ length: 33 }, (_, index) => `h${index}.example.com`).join(' '), 'the limit is 64'],
  ])('refuses %s', (line, message) => {
    expect(() => read(line)).toThrow(message);
  });
});

describe('a DNS server', () => {
  it.each([
    ['192.0.2.53:53', '192.0.2.53'],
    ['2001:DB8::53', '2001:db8::53'],
    ['[2001:db8::53]:5353', '[2001:db8::53]:5353'],
    ['TLS://Dns.Example:853/', 'tls://dns.example'],
    ['https://[2001:db8::53]', 'https://[2001:db8::53]/dns-query'],
    ['https://dns.example:8443/q?id=1', 'https://dns.example:8443/q?id=1'],
  ])('%s is %s', (text, canonical) => {
    expect(formatDnsServer(parseDnsServer(text))).toBe(canonical);
  });

  it.each(['http://dns.example', 'tls://dns.example/path', 'https://010.0.0.1', '192.0.2.53:0'])(
    '%s is none',
    (text) => {
      expect(() => parseDnsServer(text)).toThrow('is not a DNS server');
    },
  );

  it('does not repeat a password', () => {
    expect(() => parseDnsServer('https://ann:secret@dns.example')).toThrow(/^"https:\/\/dns.example" .* user name/);
  });
});
