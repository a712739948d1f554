import { type Catalog, defineCatalog } from '../core/bot/command.js';
import { withTellMeButton } from './monitor/tell-me-button.js';
import { atSites } from './sites/at-sites.js';

/** Every command, grouped and ordered as `help` lists them. */
export const catalog: Catalog = defineCatalog([
  {
    topic: 'network',
    title: 'Test the network',
    commands: {
      why: withTellMeButton(atSites(() => import('./why.js'))),
      dns: atSites(() => import('./dns.js')),
      ping: withTellMeButton(atSites(() => import('./ping.js'))),
      sweep: atSites(() => import('./sweep.js')),
      trace: atSites(() => import('./trace.js')),
      http: withTellMeButton(atSites(() => import('./http.js'))),
      tls: atSites(() => import('./tls.js')),
      whois: () => import('./whois.js'),
      monitor: () => import('./monitor.js'),
      'monitor list': () => import('./monitor/list.js'),
      'monitor stop': () => import('./monitor/stop.js'),
    },
  },
  {
    topic: 'logs',
    title: 'Read logs and pastes',
    commands: {
      inspect: () => import('./inspect.js'),
      extract: () => import('./extract.js'),
      redact: () => import('./redact.js'),
      parse: () => import('./parse.js'),
      match: () => import('./match.js'),
      pair: () => import('./pair.js'),
    },
  },
  {
    topic: 'addresses',
    title: 'Calculate addresses',
    commands: {
      subnet: () => import('./subnet.js'),
      'subnet split': () => import('./subnet/split.js'),
      'subnet plan': () => import('./subnet/plan.js'),
      'subnet merge': () => import('./subnet/merge.js'),
      'subnet exclude': () => import('./subnet/exclude.js'),
      'subnet range': () => import('./subnet/range.js'),
      'subnet next': () => import('./subnet/next.js'),
      'subnet prev': () => import('./subnet/prev.js'),
      'subnet contains': () => import('./subnet/contains.js'),
      'subnet overlap': () => import('./subnet/overlap.js'),
      ip: () => import('./ip.js'),
      mask: () => import('./mask.js'),
      mac: () => import('./mac.js'),
      name: () => import('./name.js'),
      check: () => import('./check.js'),
    },
  },
  {
    topic: 'bot',
    title: 'About the bot',
    commands: {
      host: atSites(() => import('./host.js')),
      sites: () => import('./sites.js'),
      help: () => import('./help.js'),
    },
  },
]);
