import { parseBlock } from '../../address/block.js';
import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { commandLine, NO_WORDS, type OptionTable, readOptions, type ToolLine } from './options.js';

// The " - " of 192.0.2.1 - 192.0.2.9
const RANGE_DASH = / ?- ?/;
// The " /" of 192.0.2.1 /24, or the space of 192.0.2.1 255.255.255.0
const MASK_SEPARATOR = /[ /]+/;

/** Debian's ipcalc and Red Hat's are different programs. The options of both that pick what to print are accepted. */
const OPTIONS: OptionTable = {
  '-s --split --s': NO_WORDS,
  '-r --range -d --deaggregate': NO_WORDS,
  '-S=': NO_WORDS,
  '-j': ['--json'],
  '-n --nocolor --network -b --nobinary --broadcast -m --netmask -p --prefix -i --info --all-info -4 -6': NO_WORDS,
  '--minaddr --maxaddr --addresses --addrspace': NO_WORDS,
  '-c --class --check': { nearest: 'To check an address, use check. Address classes are not shown.' },
  '-h --html --hostname': { nearest: "For an address's name, use dns. For the options, see help subnet." },
};

/** `ipcalc address[/mask] [second mask]`, `ipcalc first - last` and `ipcalc subnet -s hosts…`. */
export function translateIpcalc(line: ToolLine): string[] {
  const { options, operands, given } = readOptions(line, OPTIONS);
  const text = operands.join(' ');
  if (given.has('-r') || text.includes('-')) {
    return commandLine('subnet range', text.replace(RANGE_DASH, ' ').split(' '), options);
  }
  const [address, mask, ...more] = text.split(MASK_SEPARATOR).filter(Boolean);
  if (address === undefined || mask === undefined) return commandLine('subnet', operands, options);
  const cidr = `${address}/${mask}`;
  const [secondMask = given.get('-S'), extra] = more;
  if (secondMask === undefined) return commandLine('subnet', [cidr], options);
  if (given.has('-s')) return commandLine('subnet plan', [cidr, ...more], options);
  if (extra) throw new NetdeskError('usage', `${quote(extra)} is one too many after the address and two masks.`);
  // A longer second mask divides the subnet, and a shorter one gives the subnet around it.
  const { prefix } = parseBlock(`${address}/${secondMask}`);
  return prefix > parseBlock(cidr).prefix
    ? commandLine('subnet split', [cidr, `/${prefix}`], options)
    : commandLine('subnet', [`${address}/${prefix}`], options);
}
