import { unquoted, WORD_OR_QUOTED } from '../../secrets/spans.js';
import { type Sensitive, type SensitiveKind, sensitiveIn } from './sensitive.js';

// Some systems give a setting a plain key such as "name", and only the section that it is in tells what it holds.

interface ConfigSection {
  readonly opens: RegExp;
  /** Whether a line lies after the section's end. */
  readonly isOver: (line: string, indent: number) => boolean;
  readonly settings: readonly (readonly [kind: SensitiveKind, pattern: RegExp])[];
}

function setting(kind: SensitiveKind, before: string): readonly [SensitiveKind, RegExp] {
  return [kind, new RegExp(`${before}(?<value>${WORD_OR_QUOTED})`)];
}

const FORTIOS_SECTION =
  /^\s*config (?:system|user|firewall|router|vpn|log|wireless-controller|switch-controller|vdom|global)\b/;
const ROUTEROS_SECTION = /^\s*(?:\[[^\]]{1,100}\] >\s*)?\/[a-z]/;

function fortiOs(path: string, ...settings: ConfigSection['settings']): ConfigSection {
  return { opens: new RegExp(`\\bconfig (?:${path})\\s*$`), isOver: (line) => FORTIOS_SECTION.test(line), settings };
}

function routerOs(path: string, ...settings: ConfigSection['settings']): ConfigSection {
  const opens = new RegExp(`(?:^\\s*|> )/(?:${path.replaceAll(' ', '[ /]')})(?:[ /](?:add|set|print|export)\\b|\\s*$)`);
  return { opens, isOver: (line) => ROUTEROS_SECTION.test(line), settings };
}

const INDENT = /^\s*/;
const ROUTEROS_NAME = String.raw`(?<![\w-])name(?:=|: )`;

const SECTIONS: readonly ConfigSection[] = [
  // config system snmp community / edit 1 / set name "s3cret"
  fortiOs('(?:system snmp |switch-controller snmp-)community', setting('secret', String.raw`\bset name `)),
  fortiOs(
    'system snmp sysinfo',
    setting('location', String.raw`\bset location `),
    setting('contact', String.raw`\bset contact-info `),
  ),
  // config system admin / edit "lee"
  fortiOs('system (?:admin|api-user|snmp user)|user local', setting('user', String.raw`^\s*edit (?!\d+\s*$)`)),
  // /snmp community / add name=s3cret
  routerOs('snmp community', setting('secret', ROUTEROS_NAME)),
  routerOs('snmp', setting('location', 'location(?:=|: )'), setting('contact', 'contact(?:=|: )')),
  routerOs('system identity', setting('name', ROUTEROS_NAME)),
  routerOs('user|ppp secret|ip hotspot user|user-manager user', setting('user', ROUTEROS_NAME)),
  // Junos, VyOS and F5: snmp { location "Rack 4"; community s3cret; }
  {
    opens: /^\s*(?:sys )?snmp \{\s*$/,
    isOver: closesBlock,
    settings: [
      setting('secret', String.raw`^\s*(?:community|community-name|trap-group) `),
      setting('location', String.raw`^\s*location `),
      setting('contact', String.raw`^\s*contact `),
      setting('name', String.raw`^\s*name `),
    ],
  },
  // PAN-OS: mgt-config { users { lee { … } } }
  {
    opens: /^ {2,4}users \{\s*$/,
    isOver: closesBlock,
    settings: [setting('user', String.raw`^ {4,6}(?=[\w.-]+ \{\s*$)(?!(?:users|permissions) )`)],
  },
  // PAN-OS: <users> <entry name="lee">
  {
    opens: /^\s*<users>\s*$/,
    isOver: (line) => line.includes('</users>'),
    settings: [['user', /<entry name="(?<value>[^"]+)/]],
  },
  // NX-OS: hsrp 10 / authentication s3cret
  {
    opens: /^\s+(?:hsrp|vrrp) \d+(?: ipv[46])?\s*$/,
    isOver: (line, indent) => indentOf(line) <= indent,
    settings: [setting('secret', String.raw`^\s*authentication (?=\S+\s*$)`)],
  },
];

const MAY_OPEN = /config |^\s*(?:\/|<?users|hsrp |vrrp )|> \/|snmp \{/;

function closesBlock(line: string, indent: number): boolean {
  return line.trim() === '}' && indentOf(line) <= indent;
}

export function indentOf(line: string): number {
  return INDENT.exec(line)?.[0].length ?? 0;
}

/** Follows the sections of a configuration, line by line. */
export class SectionReader {
  private section: ConfigSection | undefined;
  private indent = 0;

  read(line: string): Sensitive[] {
    if (this.section?.isOver(line, this.indent)) this.section = undefined;
    const opened = MAY_OPEN.test(line) && SECTIONS.find(({ opens }) => opens.test(line));
    if (opened) [this.section, this.indent] = [opened, indentOf(line)];
    if (!this.section) return [];
    return this.section.settings.flatMap(([kind, pattern]) => {
      const match = pattern.exec(line);
      if (!match) return [];
      const end = match.index + match[0].length;
      const span = unquoted(line, end - (match.groups?.value?.length ?? 0), end);
      return span[0] < span[1] ? [sensitiveIn(line, kind, ...span)] : [];
    });
  }
}
