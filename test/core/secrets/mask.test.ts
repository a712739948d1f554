import { expect, it } from 'vitest';
import { isSecretKey, MASK, maskSecrets } from '../../../src/core/secrets/mask.js';
import { markedTexts } from '../text/redact/marked-texts.js';

it.each([
  ['user=a password=hunter2 ok=1', 'user=a password=# ok=1'],
  ['token=a&b;c next', 'token=# next'],
  ['host=db password=two words dbname=x', 'host=db password=# dbname=x'],
  ['Authorization=Basic YTpi x=1', 'Authorization=# x=1'],
  ['Server=db Pwd=a;b c', 'Server=db Pwd=#'],
  ['mysql --password=hunter2 -h db', 'mysql --password=# -h db'],
  ['Server=db; Pwd=/Xk3s9Qa7z; Pooling=no', 'Server=db; Pwd=#; Pooling=no'],
  ['Server=db;Pwd=two words;Pooling=no', 'Server=db;Pwd=#;Pooling=no'],
  ['Password=two words;Server=db', 'Password=#;Server=db'],
  ['pwd="a \\" b" x=1', 'pwd="#" x=1'],
  ['Pwd={a;b}}c};x=1', 'Pwd={#};x=1'],
  ['GET /in?user=a&api_key=k1&x=1&key=k2', 'GET /in?user=a&api_key=#&x=1&key=#'],
  ['/f?X-Amz-Signature=s1&sig=s2', '/f?X-Amz-Signature=#&sig=#'],
  ['/in?user%5Bpassword%5D=p&x=1', '/in?user%5Bpassword%5D=#&x=1'],
  ['/go?to=%2Fin%3Ftoken%3Dabc&x=1', '/go?to=%2Fin%3Ftoken%3D#&x=1'],
  ['postgres://app:p@ss@db1/sales', 'postgres://app:#@db1/sales'],
  ['{"password": "a b", "pin": 1234, "n": 1}', '{"password": "#", "pin": #, "n": 1}'],
  ['body={\\"secret\\":\\"a b\\"}', 'body={\\"secret\\":\\"#\\"}'],
  ['<Password>a b</Password>', '<Password>#</Password>'],
  ['<add key="DbPassword" value="a b" />', '<add key="DbPassword" value="#" />'],
  ['Authorization: Basic YTpi', 'Authorization: #'],
  ['    Schlüsselinhalt     : a b', '    Schlüsselinhalt     : #'],
  ['mysql --password hunter2 -h db', 'mysql --password # -h db'],
  ['Failed password for root; bypass=1 http://db1:80/a@b', 'Failed password for root; bypass=1 http://db1:80/a@b'],
])('masks %s', (text, masked) => {
  expect(maskSecrets(text)).toBe(masked.replaceAll('#', MASK));
});

it('goes by how a key ends', () => {
  const secret = [
    'PWD',
    'db_pass',
    'dbPass',
    'client_secret',
    'AccountKey',
    'password2',
    'password_hash',
    'Key Content',
  ];
  const plain = ['PasswordLastSet', 'bypass', 'key', 'token_type', 'author', 'signature', 'ping'];
  expect([...secret, ...plain].filter(isSecretKey)).toEqual(secret);
});

it('masks the argument after a secret option', () => {
  expect(maskSecrets(['--password', 'a', '--host', 'b'])).toEqual(['--password', MASK, '--host', 'b']);
});

it('masks at any depth, and beside a name', () => {
  const value = { a: [{ token: { id: 1 } }, { name: 'DB_PASSWORD', value: 'x' }], pwd: '', n: 1 };
  expect(maskSecrets(value)).toEqual({ a: [{ token: MASK }, { name: 'DB_PASSWORD', value: MASK }], pwd: '', n: 1 });
});

it.each(markedTexts('secrets.txt', '\n'))('masks what redact replaces in $text', ({ text, masked }) => {
  expect(maskSecrets(text)).toBe(masked(MASK));
});

it.each([
  'Accepted password for lee from 192.0.2.1 port 22 ssh2',
  'password check failed for user (lee)',
  'Community: 64500:100',
  'no matching key exchange method found',
  "Access denied for user 'lee'@'db1' (using password: YES)",
  'lee : TTY=pts/0 ; PWD=/home/lee ; USER=root ; COMMAND=/bin/ls',
  'disconnect from unknown[192.0.2.1] ehlo=1 auth=0/1 quit=1',
  'auth: Error: LDAP: Connection lost',
  'passwd: password updated successfully',
  'invalid token: signature has expired',
  'failed to get secret: connection refused',
  'secret "db-creds" not found',
  'prompt_tokens=120 max_tokens=4000',
])('leaves the message "%s" as it is', (text) => {
  expect(maskSecrets(text)).toBe(text);
});
