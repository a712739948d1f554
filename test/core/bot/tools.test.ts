import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { catalog } from '../../../src/commands/index.js';
import { checkArguments, parseArguments } from '../../../src/core/bot/arguments.js';
import { targetOfQuestion } from '../../../src/core/bot/questions.js';
import { route } from '../../../src/core/bot/route.js';
import { TOOL_COMMANDS } from '../../../src/core/bot/tools/names.js';
import { toNetdeskLine } from '../../../src/core/bot/tools/translate.js';
import { NetdeskError } from '../../../src/core/errors.js';
import { CHAT_CALLER, STRANGER, testBot } from '../../support/bot.js';

const translate = async (line: string) => (await toNetdeskLine(catalog, line.split(' '))).join(' ');
const pairs = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(' => ').map((side) => side.trim()));

describe("other tools' command lines", () => {
  it.each(
    pairs(`
    dig example.com +short => dns example.com A --short
    dig +noall +answer example.com IN MX @192.0.2.53 => dns example.com IN MX @192.0.2.53
    dig -x 192.0.2.1 +tcp => dns 192.0.2.1 --tcp
    dig -4 -t ns example.com +trace +nodnssec => dns example.com ns --trace
    dig -tmx -q ns => dns mx ns.
    dig @2001:db8::53 -p 5353 example.com aaaa => dns example.com aaaa @[2001:db8::53]:5353
    dig example.com +norec +cd +dnss +nsid +multi => dns example.com A --no-recurse --cd --dnssec --nsid
    dig example.com +short +noshort +subnet=192.0.2.0/24 => dns example.com A --subnet=192.0.2.0/24
    dig -c ch version.bind => dns version.bind ch
    dig @dns.example +tls example.com => dns example.com A @tls://dns.example
    dig @dns.example +https=/q example.com => dns example.com A @https://dns.example/q
    dig @192.0.2.53 => dns . NS @192.0.2.53
    nslookup example.com --from a,b => dns example.com --from a,b --search
    dig wiki +nosearch => dns wiki. A
    dig example.com +nssearch => dns example.com SOA --compare
    dig --fields value example.com --json 2>&1 => dns example.com A --fields value --json
    dns example.com +dnssec +norecurse --sort -ttl => dns example.com --sort -ttl --dnssec --no-recurse
    dns -fresh -- -a.example.com => dns -fresh -- -a.example.com
    nslookup example.com => dns example.com --search
    nslookup -type=MX example.com 192.0.2.53 => dns example.com MX @192.0.2.53 --search
    nslookup -q=txt -class=chaos -port=54 -vc -nosearch id.server ns1 => dns id.server txt chaos @ns1:54 --tcp
    nslookup -query=soa -debug -norec example.com --fields value => dns example.com soa --no-recurse --fields value --search
    ping -n 4 gw => ping gw --count=4
    ping gw /n 2 /w 50 => ping gw --count=2 --timeout=50
    ping -f -l 1472 gw => ping gw --dont-fragment --size=1472
    ping -n -c 4 gw => ping gw --count=4
    ping -nqc3 -i0.2 -W 1.5 -w 9 gw => ping gw --count=3 --interval=200 --timeout=1500
    ping -c1 -W 500 gw => ping gw --count=1 --timeout=500
    ping -c1 -w 30 gw => ping gw --count=1 --timeout=10000
    ping -M do -s 1472 gw => ping gw --dont-fragment --size=1472
    ping -D -s 1472 gw => ping gw --size=1472 --dont-fragment
    ping -count 2 --interval 50 -4 gw => ping gw -count 2 --interval 50 -4
    ping6 -c 2 gw => ping gw -6 --count=2
    fping -c 3 -t 500 -q a b => ping a b --timeout=500 --count=3
    fping -u -r1 a b => ping a b --where=up=false --count=2
    fping -asg 192.0.2.0/24 2>/dev/null => sweep 192.0.2.0/24
    fping -g 192.0.2.1 192.0.2.9 -r 0 => sweep 192.0.2.1-192.0.2.9 --retries=0
    nc -zv -w 3 db1 5432 => ping db1:5432 --count=1 --timeout=3000
    nc -vzw2 2001:db8::1 22 80-81 => ping [2001:db8::1]:22 [2001:db8::1]:80 [2001:db8::1]:81 --count=1 --timeout=2000
    traceroute -nI -m 15 -q 1 -w 2 gw => trace gw --no-names --max-hops=15 --count=1 --timeout=2000
    traceroute -T -p 443 gw => trace gw --port=443
    traceroute --tcp --port=22 gw => trace gw --port=22
    traceroute6 -P TCP gw => trace gw -6 --port=80
    tcptraceroute gw 443 => trace gw --port=443
    tracert -d -h 10 -w 500 gw => trace gw --no-names --max-hops=10 --timeout=500
    mtr gw => trace gw --count=10
    mtr -rwzbc 100 -i 0.2 gw => trace gw --count=100 --interval=200
    mtr --report --tcp --port 443 --no-dns -j gw => trace gw --count=10 --no-names --json --port=443
    ipcalc -nb 192.0.2.1/26 => subnet 192.0.2.1/26
    ipcalc 192.0.2.1 255.255.255.0 => subnet 192.0.2.1/255.255.255.0
    ipcalc 192.0.2.0 255.255.255.0 255.255.255.192 => subnet split 192.0.2.0/255.255.255.0 /26
    ipcalc 192.0.2.0/24 /23 => subnet 192.0.2.0/23
    ipcalc -S 26 192.0.2.0/24 => subnet split 192.0.2.0/24 /26
    ipcalc 192.0.2.0/24 -s 100 20 => subnet plan 192.0.2.0/24 100 20
    ipcalc 192.0.2.1 - 192.0.2.9 => subnet range 192.0.2.1 192.0.2.9
    ipcalc -r 192.0.2.1 192.0.2.9 => subnet range 192.0.2.1 192.0.2.9
    curl -I example.com => http http://example.com --head --no-follow
    curl -sSLko /dev/null -w %{http_code} https://example.com => http https://example.com --insecure
    curl -XHEAD -m 5 -L --http1.1 -6 --url https://example.com => http https://example.com --head --http1 -6 --timeout=5000
    curl -L --resolve example.com:443:[2001:db8::7] https://Example.com/a => http https://Example.com/a --address=2001:db8::7`),
  )('%s', async (line, expected) => {
    expect(await translate(line)).toBe(expected);
    const { command, words } = await route(catalog, { line });
    expect(() => checkArguments(command, parseArguments(command, words).values)).not.toThrow();
  });

  it.each(
    pairs(`
    dig example.com +bufsize=512 => dig's option "+bufsize". The buffer is 1,232 bytes
    dig example.com +yaml => "+yaml". Use --json.
    dig example.com +time=1 => "+time". Leave it out
    dig example.com +noedns => "+noedns". dig runs dns here. See help dns.
    dig example.com +tls => +tls needs an @server
    dig -x example.com => -x takes an address
    dig example.com -t => -t needs a value
    dig example.com --fersh => Did you mean --fresh?
    dig example.com | grep A => There is no shell here
    nslookup -timeout=1 example.com => nslookup's option "-timeout". Leave it out
    nslookup -type=mxx example.com => not "mxx"
    ping -t gw => option "-t". For a long ping use -c 100
    ping -f -c 1000 gw => There is no flood ping
    ping -n 1 -i 5 gw => option "-i". To see which router a TTL reaches, use trace
    ping -W soon gw => -W must be a number
    fping -ug 192.0.2.0/24 => fping's option "-u"
    nc db1 5432 => Write nc -z host port
    nc -zu db1 53 => "-u". Only TCP ports
    nc -z db1 1-1024 => the limit is 32
    traceroute -U gw => "-U". Probes are ICMP, or TCP
    traceroute -p 53 gw => It sets a UDP port
    traceroute gw 1400 => use ping --mtu
    mtr -ru gw => mtr's option "-u"
    curl -X POST example.com => "-X POST". Only GET and HEAD
    curl -o page.html example.com => never shown or saved
    curl --resolve example.com:80:192.0.2.7 https://example.com => but the URL is for "example.com:443"`),
  )('refuses %s', async (line, message) => {
    await expect(translate(line)).rejects.toThrow(message);
  });

  it.each(['-u ann:secret', '-uann:secret', '--user=ann:secret', '-H Authorization:secret', '--made-up=secret'])(
    'does not repeat the value of curl %s',
    async (option) => {
      await expect(translate(`curl ${option} example.com`)).rejects.toThrow(/^(?!.*secret)netdesk has no equivalent/);
    },
  );

  it('turns any words into a line of one of its commands, or into a clear error', async () => {
    const word = fc.oneof(
      fc.constantFrom(
        '-',
        '--',
        '+',
        '@',
        '-c',
        '-t',
        '-x',
        '-g',
        '-z',
        '-s',
        '1',
        'gw',
        '::1',
        '192.0.2.0/24',
        '+constructor',
        '-type=',
      ),
      fc.stringMatching(/^(?:-|--|\+|\/)?[a-zA-Z46=]{1,4}$/),
    );
    const tool = fc.constantFrom(...(Object.keys(TOOL_COMMANDS) as (keyof typeof TOOL_COMMANDS)[]));
    const property = fc.asyncProperty(tool, fc.array(word, { maxLength: 4 }), async (name, words) => {
      const result = await toNetdeskLine(catalog, [name, ...words]).catch((error) => error);
      if (!(result instanceof NetdeskError)) expect(TOOL_COMMANDS[name]).toContain(result[0]);
    });
    await fc.assert(property, { numRuns: 2000 });
  });

  it('needs the same trust as the command that it runs', async () => {
    const { error } = await testBot().json(['dig', 'example.test'], { caller: STRANGER });
    expect(error.code).toBe('refused');
  });

  it('is explained by help', async () => {
    expect((await testBot().json(['help', 'mtr'])).name).toBe('trace');
    expect((await testBot().json(['nslookup', '--help'])).name).toBe('dns');
  });
});

describe("a message that begins with a tool's name", () => {
  const commandOf = async (line: string, mode?: 'addressed') => (await route(catalog, { line, mode })).command.name;

  it.each([
    'traceroute to gw (192.0.2.1), 30 hops max, 60 byte packets',
    'traceroute gw\n 1  192.0.2.1  0.3 ms',
    'dig +short example.com\n192.0.2.1',
    '```\nnslookup example.com\nServer: 192.0.2.53\n```',
    'fping 192.0.2.1\n192.0.2.1 is alive',
    'PING gw (192.0.2.1) 56(84) bytes of data.',
    'ping -n 1 gw\n\nPinging 192.0.2.1 with 32 bytes of data:',
    'Ping statistics for 192.0.2.1:',
    'curl: (7) Failed to connect to 192.0.2.1 port 443',
    'curl 8.5.0 (x86_64-pc-linux-gnu) libcurl/8.5.0',
    'nc: connect to 192.0.2.1 port 22 (tcp) failed: Connection refused',
  ])('is read, and never run: %s', async (line) => {
    expect([await commandOf(line), await commandOf(line, 'addressed')]).toEqual(['inspect', 'inspect']);
  });

  it.each([
    ['curl fails for 192.0.2.1', 'inspect'],
    ['dig into this', 'inspect'],
    ['`dig example.com +short`', 'dns'],
    ['```\nMTR 192.0.2.1\n```', 'trace'],
    ['curl -I \\\n  https://example.com', 'http'],
    ['curl 192.0.2.1', 'http'],
    ['Is example.com down? --json', 'why'],
    ['TLS handshake error from 192.0.2.1:5555: EOF', 'inspect'],
    ['HTTP 502 Bad Gateway - upstream 192.0.2.1', 'inspect'],
    ['why is 192.0.2.1 in my logs?', 'inspect'],
    ['tls mail 2525 --starttls smtp', 'tls'],
    ['tls mail —starttls smtp', 'tls'],
    ['why db1 5432', 'why'],
  ])('in a mention, %s goes to %s', async (line, name) => {
    expect(await commandOf(line, 'addressed')).toBe(name);
  });
});

describe('plain speech', () => {
  it.each([
    ['Is example.com down?', 'example.com'],
    ['hey, is https://example.com/a?b=1 still up', 'https://example.com/a?b=1'],
    ['is the wiki down for everyone or just me?', 'wiki'],
    ['why is db1:5432 unreachable?', 'db1:5432'],
    ["Why can't I reach 192.0.2.1?", '192.0.2.1'],
    ['example.com down??', 'example.com'],
    ['can you check if example.com is up?', 'example.com'],
    ['why is example.com so slow?', 'example.com'],
    ['why is example.com not loading', 'example.com'],
    ["why doesn't example.com work?", 'example.com'],
    ['why does example.com time out?', 'example.com'],
    ["why can't I ping gw?", 'gw'],
    ['why example.com is down', 'example.com'],
    ['is port 22 open on 2001:db8::1?', '[2001:db8::1]:22'],
    ['is db1 port 5432 open?', 'db1:5432'],
    ["why can't we connect to db1 on port 5432?", 'db1:5432'],
    ['why is this failing?', undefined],
    ['why not working', undefined],
    ['192.0.2.1 is unreachable', undefined],
    ['is it down?', undefined],
    ['looks ok?', undefined],
    ["what's up?", undefined],
    ['is the internet down?', undefined],
    ['is 192.0.2.1 private?', undefined],
  ])('%s is about %s', (text, target) => {
    expect(targetOfQuestion(text.split(' '))).toBe(target);
  });

  it.each(['Hi!', 'hello there', 'what can you do?', 'thanks :+1:'])('%s gets a short pointer', async (line) => {
    const { text } = await testBot().ask(line, { caller: CHAT_CALLER, mode: 'addressed' });
    expect(text).toMatch(/^I test networks.*help lists all the commands/s);
  });

  it('still reads the message that a few words reply to', async () => {
    const fallback = async () => [
      {
        name: 'the message',
        open: async function* () {
          yield Buffer.from('192.0.2.0/26');
        },
      },
    ];
    const { reply } = await testBot().ask('what is this?', { caller: CHAT_CALLER, mode: 'addressed', fallback });
    expect(reply.title).toContain('192.0.2.0/26');
  });
});

describe('a habit that netdesk does not follow', () => {
  const { ask } = testBot();

  it.each(
    pairs(`
    sudo mtr 127.0.0.1 => Give the command without it.
    Telnet 127.0.0.1 25 => use ping host:port
    openssl s_client -connect 127.0.0.1:443 => use tls host:port
    host example.test => To look a name up, use dns.
    whois AS 64512 => one word, such as AS3333
    `),
  )('%s says what to type instead', async (line, advice) => {
    const { text, exitCode } = await ask(line);
    expect(text).toContain(advice);
    expect(exitCode).toBe(2);
  });

  it('is read as text in a mention, since output begins with the same words', async () => {
    const { command } = await route(catalog, { line: 'Nmap scan report for 192.0.2.1', mode: 'addressed' });
    expect(command.name).toBe('inspect');
  });
});
