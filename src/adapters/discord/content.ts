import {
  type APIEmbed,
  type APIMessageComponent,
  type Attachment,
  ComponentType,
  EmbedType,
  type Message,
  type MessageSnapshot,
  PermissionFlagsBits,
  type TextBasedChannel,
} from 'discord.js';
import { unfence } from '../../core/bot/typed-line.js';
import { proxyRouterOf } from '../../core/proxy.js';
import type { Services } from '../../core/services.js';
import { type Source, textSource } from '../../core/work/source.js';
import { download } from '../chat/download.js';
import { restoreAddresses } from './emoji.js';

const FILE_HOSTS = /^(?:cdn\.discordapp\.com|media\.discordapp\.net)$/;
const HISTORY_PERMISSIONS = [PermissionFlagsBits.ViewChannel, PermissionFlagsBits.ReadMessageHistory];

type DiscordFile = Pick<Attachment, 'name' | 'url'> & { readonly size?: number };

/** Turns what a message holds into input. */
export class ContentReader {
  /** Without the intent, Discord empties each message in a server that does not mention the bot. */
  hasContentIntent = true;

  constructor(private readonly services: Services) {}

  /** Everything in a message: its text, embeds, components and files, and what it forwards. */
  sourcesOf(message: Message | MessageSnapshot): Source[] {
    const texts = [
      message.content,
      ...message.embeds.flatMap(({ data }) => textsOfEmbed(data)),
      ...componentsOf(message).flatMap(textsOfComponent),
    ];
    const text = texts.flatMap((one) => (one?.trim() ? [unfence(restoreAddresses(one))] : [])).join('\n');
    return [...(text ? [textSource(text)] : []), ...this.enclosuresOf(message)];
  }

  /** The files of a message, and what it forwards. */
  enclosuresOf(message: Message | MessageSnapshot): Source[] {
    const attached = [...message.attachments.values()];
    const inComponents = componentsOf(message)
      .flatMap(filesOfComponent)
      .filter((file) => !attached.some(({ name }) => name === file.name));
    const forwarded = [...(message.messageSnapshots?.values() ?? [])];
    return [
      ...[...attached, ...inComponents].map((file) => this.fileSource(file)),
      ...forwarded.flatMap((snapshot) => this.sourcesOf(snapshot)),
    ];
  }

  fileSource({ name, size, url }: DiscordFile): Source {
    const { fetch } = this.services.use(proxyRouterOf);
    const file = { name, url, fetch, hosts: FILE_HOSTS, apiUrl: this.services.settings.DISCORD_API_URL };
    return { name, size, open: (signal) => download(file, signal) };
  }
}

/** Whether the bot may fetch an earlier message of this channel. */
export function mayReadHistory(channel: TextBasedChannel | null): boolean {
  if (!channel || channel.isDMBased()) return channel !== null;
  const { me } = channel.guild.members;
  return me !== null && (channel.permissionsFor(me)?.has(HISTORY_PERMISSIONS) ?? false);
}

/** An embed of any other type is the preview of a link, which nobody wrote. */
function textsOfEmbed({
  type = EmbedType.Rich,
  author,
  title,
  url,
  description,
  fields,
  footer,
}: APIEmbed): (string | undefined)[] {
  if (type !== EmbedType.Rich) return [];
  const fieldTexts = fields?.flatMap(({ name, value }) => [name, value]) ?? [];
  return [author?.name, author?.url, title, url, description, ...fieldTexts, footer?.text];
}

/** All the components of a message in reading order, also the nested ones. */
function componentsOf({ components }: Message | MessageSnapshot): APIMessageComponent[] {
  const withNested = (component: APIMessageComponent): APIMessageComponent[] => [
    component,
    ...('components' in component ? component.components.flatMap(withNested) : []),
    ...('accessory' in component ? [component.accessory] : []),
  ];
  return components.flatMap((component) => withNested(component.toJSON() as APIMessageComponent));
}

function textsOfComponent(component: APIMessageComponent): string[] {
  if (component.type === ComponentType.TextDisplay) return [component.content];
  return component.type === ComponentType.Button && 'url' in component ? [component.url] : [];
}

function filesOfComponent(component: APIMessageComponent): DiscordFile[] {
  if (component.type !== ComponentType.File || component.file.url.startsWith('attachment:')) return [];
  return [{ name: component.name ?? 'a file', size: component.size, url: component.file.url }];
}
