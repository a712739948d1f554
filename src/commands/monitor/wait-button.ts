import { type Button, button } from '../../core/bot/reply.js';
import { survivesInButton } from '../../core/bot/typed-line.js';
import { maskUrl } from '../../core/web/http/mask.js';
import { withoutLogin } from './login.js';

/** A button that starts a monitor with these options. There is none for a command line that holds a token. */
export function waitButtons(label: string, options: readonly string[], argv: readonly string[]): Button[] {
  const words = argv.filter((word) => word !== '--fresh').map(withoutLogin);
  const isUsable = words.every((word) => survivesInButton(word) && maskUrl(word) === word);
  return isUsable ? [button(label, 'monitor', ...options, ...words)] : [];
}
