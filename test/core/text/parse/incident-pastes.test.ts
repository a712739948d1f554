import { describe, expect, it } from 'vitest';
import { parse } from '../../../../src/core/text/parse/parse.js';
import { CHAT_CALLER, testBot } from '../../../support/bot.js';

const lines = (...texts: string[]) => texts.join('\n');
const eachLine = (text: string, change: (line: string) => string) => text.split('\n').map(change).join('\n');
const squeezed = (text: string) => text.replace(/ +/g, ' ');

const DOCKER = lines(
  'CONTAINER ID   IMAGE        COMMAND          CREATED       STATUS                       PORTS                NAMES',
  '4c01db0b339c   nginx:1.25   "nginx -g"       2 hours ago   Up 2 hours (healthy)         0.0.0.0:80->80/tcp   web',
  'd7886598dbe2   redis:7      "redis-server"   3 days ago    Exited (137) 5 minutes ago                        cache',
);
const BGP_HEADER = 'Neighbor        V           AS MsgRcvd MsgSent   TblVer  InQ OutQ Up/Down  State/PfxRcd';
const BGP_ROWS = [
  '192.0.2.2       4        64501       7       2        1    0    0 00:00:03        4',
  '192.0.2.6       4        64502       0       0        1    0    0 never    Idle',
];
const BGP = lines(BGP_HEADER, ...BGP_ROWS);
const NMAP = lines(
  'Nmap scan report for 192.0.2.8',
  'PORT     STATE    SERVICE    VERSION',
  '80/tcp   open     http       nginx 1.14.0',
  '| http-methods:',
  '|_  Supported Methods: GET HEAD',
  '443/tcp  open     ssl/https?',
);
const NETSTAT = lines(
  '  Proto  Local Address          Foreign Address        State           PID',
  '  TCP    0.0.0.0:135            0.0.0.0:0              LISTENING       912',
  '  TCP    10.0.0.5:49712         192.0.2.9:443          ESTABLISHED     3312',
  '  TCP    [::]:445               [::]:0                 LISTENING       4',
  '  UDP    0.0.0.0:123            *:*                                    1200',
);
const FIREWALL = lines(
  'To                         Action      From',
  '--                         ------      ----',
  '22/tcp                     ALLOW       Anywhere',
  'Nginx Full                 ALLOW       Anywhere',
  '5432                       DENY        192.0.2.0/24',
);
const ROUTES = lines(
  'S*    0.0.0.0/0 [1/0] via 10.1.1.2',
  'C        10.1.1.0/24 is directly connected, GigabitEthernet0/0',
);

describe('a paste that changed on its way', () => {
  const changes = {
    'quoted in a mail': (text: string) => eachLine(text, (line) => `> ${line}`),
    'with a blank line after each line': (text: string) => text.replaceAll('\n', '\n\n'),
    'indented with spaces': (text: string) => eachLine(text, (line) => `    ${line}`),
    'indented with tabs': (text: string) => eachLine(text, (line) => `\t\t${line}`),
  };

  it.each(Object.entries(changes))('reads the same %s', (_, change) => {
    for (const text of [DOCKER, BGP, NMAP, NETSTAT, FIREWALL, ROUTES]) expect(parse(change(text))).toEqual(parse(text));
  });

  it('loses no socket in silence when the spaces are shrunk', () => {
    for (const text of [squeezed(NETSTAT), squeezed(NETSTAT).trim()]) {
      const { rows = [], unparsedLines = 0 } = parse(text, { as: 'table' }) ?? {};
      expect(rows.length + unparsedLines).toBe(4);
    }
  });

  it('is no table when shrunk spaces hide the columns', () => {
    expect(parse(squeezed(DOCKER))).toBeUndefined();
  });

  it.each([
    ['|  2 | uplink  | Down |', '|  3 | printer | Up   |', '|  4 | camera  | Up   |'],
    ['| web1 | ACTIVE | small |', '| web2 | ACTIVE | large |', '| db1  | ERROR  | large |'],
  ])('takes no row in a frame for the header that was cut off: %s', (...rows) => {
    expect(parse(lines(...rows))?.summary.fields ?? []).not.toContain(rows[0]?.split('|')[2]?.trim());
  });

  it('does not count a socket that was cut off as a connection', () => {
    expect(parse(NETSTAT.slice(0, NETSTAT.indexOf('*:*')))?.title).toBe(
      '2 listening ports: 135/tcp, 445/tcp; 1 connection; 1 incomplete row',
    );
  });
});

describe('rows and columns', () => {
  it('keeps the short Swap row of free', () => {
    const text = lines(
      '               total        used        free      shared  buff/cache   available',
      'Mem:           7.8Gi       6.0Gi       212Mi        12Mi       1.6Gi       1.5Gi',
      'Swap:          2.0Gi       1.0Gi       1.0Gi',
    );
    expect(parse(text)?.rows[1]).toMatchObject({ 1: 'Swap:', total: '2.0Gi', free: '1.0Gi', shared: null });
  });

  it('takes no script output of nmap for a port', () => {
    expect(parse(NMAP)?.rows.map(({ PORT, details }) => [PORT, details])).toEqual([
      ['80/tcp', 'http-methods:; Supported Methods: GET HEAD'],
      ['443/tcp', null],
    ]);
  });

  it('keeps apart counters that long ones pushed aside', () => {
    const row = '192.0.2.10      4   4200000001 12345678 12345678 98765432    0    0 2y11w      912345';
    expect(parse(lines(BGP, row))?.rows[2]).toMatchObject({ InQ: '0', OutQ: '0', 'Up/Down': '2y11w' });
  });

  it('finds the header below a legend in brackets', () => {
    const text = lines(
      'Capability codes:',
      '  (R) Router, (B) Bridge, (T) Telephone, (C) DOCSIS Cable Device',
      '  (W) WLAN Access Point, (P) Repeater, (S) Station, (O) Other',
      'Device ID            Local Intf      Hold-time  Capability  Port ID',
      'leaf-with-a-very-long-name.example.com',
      '                     Eth1/1          120        BR          Ethernet1/1',
      'leaf2                Eth1/3          120        BR          Ethernet1/3',
    );
    expect(parse(text)?.rows.map((row) => row['Local Intf'])).toEqual(['Eth1/1', 'Eth1/3']);
  });

  it('reads two underlined names that are one space apart', () => {
    const text = lines('Port Name', '---- --------------------', '1    uplink to core', '2    printer');
    expect(parse(text)?.rows[0]).toEqual({ Port: '1', Name: 'uplink to core' });
  });

  it('keeps "Mounted on" whole when a mount point has a space', () => {
    const text = lines(
      'Filesystem    Size  Used Avail Use% Mounted on',
      '/dev/sda1      99M   13M   82M  14% /boot',
      'nas:/export   2.0T  1.1T  900G  56% /mnt/my home',
    );
    expect(parse(text)?.rows[1]?.['Mounted on']).toBe('/mnt/my home');
  });

  it('keeps to the columns when only the last value is padded', () => {
    const text = lines(
      'MS Name/IP address         Stratum Poll Reach LastRx Last sample',
      '===============================================================================',
      '^* ntp1.example.com              2  10   377   512   -123us[ -150us] +/-   12ms',
      '^? 192.0.2.123                   0   6     0     -     +0ns[   +0ns] +/-    0ns',
    );
    expect(parse(text)?.rows[1]).toMatchObject({ MS: '^?', 'Name/IP address': '192.0.2.123', Poll: '6' });
  });

  it('takes no line of totals for a row', () => {
    const text = lines(
      'IP ADDRESS      MAC ADDRESS     TYPE        INTERFACE',
      '-----------------------------------------------------',
      '192.0.2.1       0000-5e00-5301  I -         Vlanif10',
      '192.0.2.2       0000-5e00-5302  D-0         XGE0/0/1',
      '-----------------------------------------------------',
      'Total:2         Dynamic:1       Static:0    Interface:1',
    );
    expect(parse(text)).toMatchObject({ title: '2 rows of 4 columns', unparsedLines: 0 });
  });

  it('leaves the groups of mtr out of the names', () => {
    const text = lines(
      '                       Packets               Pings',
      ' Host                Loss%   Snt   Last   Avg  Best  Wrst StDev',
      ' 1. 192.0.2.1         0.0%     7    0.2   0.2   0.2   0.3   0.0',
      ' 2. 192.0.2.9        14.0%     7    0.5   0.5   0.5   0.6   0.0',
    );
    expect(parse(text)?.summary.fields).toEqual(['Host', 'Loss%', 'Snt', 'Last', 'Avg', 'Best', 'Wrst', 'StDev']);
  });

  it('takes no stack trace for tab-separated values', () => {
    const text = lines(
      'ann@gw:~$ java -jar app.jar',
      'Exception in thread "main" java.lang.IllegalStateException: no database',
      '\tat com.example.Db.open(Db.java:42)',
      '\tat com.example.Main.main(Main.java:12)',
      'Caused by: java.net.ConnectException: Connection refused',
      '\tat java.base/sun.nio.ch.Net.connect0(Native Method)',
      '\t... 12 more',
      'ann@gw:~$',
    );
    expect(parse(text)).toBeUndefined();
  });

  it('puts the columns of a CEF header after the keys of all events', async () => {
    const input = lines('CEF:0|Acme|Wall|1|10|up|3|src=192.0.2.1', 'CEF:0|Acme|Wall|1|11|down|5|src=192.0.2.2 cnt=2');
    const { text } = await testBot().ask(['parse', '--csv'], { input });
    expect(text).toMatch(/^src,_text,cnt,deviceVendor,/);
  });
});

describe('findings', () => {
  it('counts a BGP session once, in however many address families', () => {
    const text = lines('IPv4 Unicast Summary (VRF default):', BGP, '', 'L2VPN EVPN Summary (VRF default):', BGP);
    expect(parse(text)?.title).toBe('1 of 2 BGP neighbours down: 192.0.2.6 (Idle)');
  });

  it('counts the same address in two VRFs twice', () => {
    const text = lines('BGP summary for VRF red', BGP, '', 'BGP summary for VRF blue', BGP);
    expect(parse(text)?.summary).toMatchObject({ neighbours: 4, up: 2 });
  });

  it('takes a count of prefixes with the mark of IOS XR for a session that is up', () => {
    expect(parse(BGP.replace('        4\n', '       0!\n'))?.summary).toMatchObject({ neighbours: 2, up: 1 });
  });

  it('knows the shortened states of NX-OS', () => {
    const text = lines(
      'Port          Name               Status    Vlan      Duplex  Speed   Type',
      'Eth1/1        spine1             connected routed    full    100G    QSFP-100G-SR4',
      'Eth1/4        --                 channelDo 1         auto    auto    10Gbase-SR',
      'Eth1/5        --                 suspnd    trunk     auto    auto    10Gbase-SR',
    );
    expect(parse(text)?.title).toBe('2 of 3 ports down: Eth1/4, Eth1/5');
  });

  it('does not conclude from ip link that there is no address', () => {
    const text = lines(
      '2: eth0: <BROADCAST,MULTICAST,UP,LOWER_UP> mtu 1500 qdisc mq state UP mode DEFAULT',
      '3: eth1: <BROADCAST,MULTICAST> mtu 1500 qdisc noop state DOWN mode DEFAULT',
    );
    expect(parse(text)?.title).toBe('2 interfaces: 1 up, 1 down');
  });

  it('begins with the errors of sshd itself', async () => {
    const input = lines(
      'Mar  4 10:15:01 gw sshd[812]: fatal: Cannot bind any address.',
      'Mar  4 10:16:01 gw sshd[813]: Server listening on 0.0.0.0 port 22.',
      'Mar  4 10:17:01 gw sshd[814]: Accepted publickey for ann from 192.0.2.9 port 5122 ssh2',
    );
    const { text } = await testBot().ask(['parse'], { input });
    expect(text).toMatch(/^1 error from sshd, 0 failed logins, 1 accepted; 1 line not understood/);
    expect(text).toContain('The first error: fatal: Cannot bind any address.');
  });

  it('says that the routes of a VPN override the default route', () => {
    const text = lines(
      '0.0.0.0/1 via 10.8.0.1 dev tun0',
      'default via 10.0.0.1 dev eth0',
      '128.0.0.0/1 via 10.8.0.1 dev tun0',
    );
    expect(parse(text)?.title).toBe('Two /1 routes via 10.8.0.1 on tun0 override the default route; 3 routes');
  });

  it('names the default route of route -n, which stays a table', () => {
    const text = lines(
      'Destination     Gateway         Genmask         Flags Metric Ref    Use Iface',
      '0.0.0.0         10.0.1.1        0.0.0.0         UG    600    0        0 wlan0',
      '0.0.0.0         10.0.0.1        0.0.0.0         UG    100    0        0 eth0',
      '10.0.0.0        0.0.0.0         255.255.255.0   U     100    0        0 eth0',
    );
    expect(parse(text)).toMatchObject({ format: 'table', title: 'Default route via 10.0.0.1 on eth0; 2 routes' });
  });

  it('begins with the state of the unit for systemctl status', () => {
    const text = lines(
      '× web.service - A web server',
      '     Loaded: loaded (/etc/systemd/system/web.service; enabled)',
      '     Active: failed (Result: exit-code) since Tue 2025-03-04 10:15:01 UTC; 1min 15s ago',
      '   Main PID: 569 (code=exited, status=1/FAILURE)',
      '',
      'Mar 04 10:15:00 gw systemd[1]: Starting A web server...',
      "Mar 04 10:15:01 gw systemd[1]: web.service: Failed with result 'exit-code'.",
    );
    const { title, rows, unparsedLines } = parse(text) ?? {};
    expect(title).toMatch(/^web\.service: failed \(Result: exit-code\); 1 likely failure in 2 log entries/);
    expect([rows?.map(({ line }) => line), unparsedLines]).toEqual([[6, 7], 0]);
  });
});

describe('in chat', () => {
  const { ask } = testBot();
  const inChat = async (input: string) => (await ask(['parse'], { input, caller: CHAT_CALLER })).text;

  it.each([
    [DOCKER, 'cache', 'CREATED'],
    [BGP, 'State/PfxRcd', 'V, MsgRcvd, MsgSent, TblVer, InQ, OutQ'],
  ])('shows the last column of a wide table where it matters (%#)', async (input, shown, left) => {
    const [rows, rest] = (await inChat(input)).split('More for --fields: ');
    expect(rows).toContain(shown);
    expect(rest?.trim()).toBe(left);
  });

  it.each([
    lines('SSL-Session:', '    Protocol  : TLSv1.2', '    Master-Key: 5EC2E7AABB', '    Timeout   : 7200 (sec)'),
    lines('Variable_name   Value', '-------------   -----', 'smtp_host       mail', 'smtp_password   5EC2E7AABB'),
    lines('Id   Time   Info', '--   ----   ----', "5    0      ALTER USER lee IDENTIFIED BY '5EC2E7AABB'"),
    lines('data:', '  tls.key: 5EC2E7AABB==', '  client-key-data: 5EC2E7AABB==', '  size: 12'),
    '[\n{"ParameterKey": "DBPassword",\n"ParameterValue": "5EC2E7AABB"}\n]',
  ])('masks the secret in %j', async (input) => {
    const text = await inChat(input);
    expect(text).toContain('********');
    expect(text).not.toContain('5EC2E7');
  });
});
