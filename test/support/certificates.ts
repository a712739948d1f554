import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli.js';

export interface Identity {
  key: string;
  /** This certificate alone. */
  cert: string;
  /** The path of its files, without `.pem` or `.key`. */
  path: string;
}

interface IssueOptions {
  /** Without one, the certificate is self-signed. */
  issuer?: Identity;
  /** As OpenSSL writes them: `DNS:a.test,IP:192.0.2.1`. */
  names?: string;
  /** When it begins and ends, in days from now. */
  days?: [from: number, to: number];
  isAuthority?: boolean;
  rsaBits?: number;
  digest?: string;
  extensions?: string[];
}

const CONFIG = `[ca]
default_ca = own
[own]
database = index
new_certs_dir = .
rand_serial = yes
policy = any
copy_extensions = copyall
[any]
organizationName = optional
commonName = optional`;

/** A certificate made by `openssl ca`, which can set any dates. */
export function issueCertificate(commonName: string, options: IssueOptions = {}): Identity {
  const { issuer, names, days = [-1, 90.5], isAuthority, rsaBits, digest = 'sha256', extensions = [] } = options;
  const cwd = scratchFolder();
  const openssl = (line: string, ...more: string[]) =>
    execFileSync('openssl', [...line.split(' '), ...more], { cwd, stdio: 'pipe' });
  writeFileSync(join(cwd, 'index'), '');
  writeFileSync(join(cwd, 'ca.conf'), CONFIG);
  const added = [
    `basicConstraints=critical,CA:${Boolean(isAuthority)}`,
    ...(names ? [`subjectAltName=${names}`] : []),
    ...extensions,
  ].flatMap((extension) => ['-addext', extension]);
  const newKey = rsaBits ? `rsa:${rsaBits}` : 'ec -pkeyopt ec_paramgen_curve:P-256';
  openssl(`req -new -newkey ${newKey} -nodes -keyout own.key -out own.csr -subj`, `/CN=${commonName}`, ...added);
  const [start, end] = days.map((day) =>
    new Date(Date.now() + day * 86_400_000).toISOString().replace(/[-:T]|\.\d+/g, ''),
  );
  const signer = issuer
    ? ['-cert', `${issuer.path}.pem`, '-keyfile', `${issuer.path}.key`]
    : ['-selfsign', '-keyfile', 'own.key'];
  openssl(
    `ca -batch -notext -config ca.conf -in own.csr -out own.pem -md ${digest} -startdate ${start} -enddate ${end}`,
    ...signer,
  );
  const path = join(cwd, 'own');
  return { path, key: readFileSync(`${path}.key`, 'utf8'), cert: readFileSync(`${path}.pem`, 'utf8') };
}

/** A root and an intermediate under it. `file` is for NODE_EXTRA_CA_CERTS and for `curl --cacert`. */
export function createAuthority(name = 'Lab') {
  const root = issueCertificate(`${name} Root`, { isAuthority: true, days: [-900, 900] });
  const intermediate = issueCertificate(`${name} Issuing`, { issuer: root, isAuthority: true, days: [-800, 800] });
  /** The `key` and `cert` of a server that sends its certificate and the intermediate. */
  function serverFor(names: string, options: IssueOptions = {}) {
    const { key, cert } = issueCertificate('server', { issuer: intermediate, names, ...options });
    return { key, cert: cert + intermediate.cert };
  }
  return { root, intermediate, serverFor, file: `${root.path}.pem` };
}
