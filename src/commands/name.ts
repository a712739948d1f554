import * as z from 'zod';
import { describeName } from '../core/address/names.js';
import { defineCommand } from '../core/bot/command.js';
import { button, facts, type Reply } from '../core/bot/reply.js';

export const command = defineCommand({
  name: 'name',
  summary: 'Show the parts of a host name, URL, e-mail address or directory name',
  details: ['The registrable domain follows the Public Suffix List, its private section included.'],
  examples: ['name prod.us.example.com', 'name DC=prod,DC=example,DC=com', 'name https://bücher.example:8443/a?b=1'],
  args: z.object({ name: z.array(z.string()).max(100).describe('A host name, URL, e-mail address or DN') }),
  positionals: ['name'],
  run({ name: words }): Reply {
    const data = describeName(words.join(' '));
    const host = data.name ?? data.address ?? '';
    return {
      title: host,
      parts: [
        facts({
          Unicode: data.unicode !== data.name && data.unicode,
          Registrable: data.registrable,
          Suffix: data.suffix,
          DN: data.dn,
          Address: data.address,
          Scheme: data.scheme,
          User: data.user,
          Port: data.port,
          Path: data.path,
          Query: data.query,
          Fragment: data.fragment,
        }),
      ],
      buttons: [
        button(data.name ? 'Look up' : 'Reverse lookup', 'dns', host),
        ...(data.kind === 'email' && data.name ? [button('Mail servers', 'dns', host, 'MX')] : []),
      ],
      data,
    };
  },
});
