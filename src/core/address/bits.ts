import { bitsOf, expandIp, type Ip } from './ip.js';

export function binaryOf({ version, value }: Ip): string {
  const bits = value.toString(2).padStart(bitsOf(version), '0');
  return version === 4 ? bits.replace(/.{8}(?!$)/g, '$&.') : bits.replace(/.{16}(?!$)/g, '$&:');
}

/** The address above a line that marks its network and host part: by bit for IPv4, by hex digit for IPv6. */
export function drawBits(ip: Ip, prefix: number): string {
  const [digits, bitsPerDigit] = ip.version === 4 ? [binaryOf(ip), 1] : [expandIp(ip), 4];
  let bit = 0;
  const marks = digits.replace(/[\da-f]/g, () => {
    bit += bitsPerDigit;
    return bit <= prefix ? 'n' : bit - bitsPerDigit >= prefix ? 'h' : '+';
  });
  const legend = `n: ${prefix} network bits, h: ${bitsOf(ip.version) - prefix} host bits`;
  return [
    digits,
    marks,
    legend,
    ...(marks.includes('+') ? [`+: ${prefix % 4} network, ${4 - (prefix % 4)} host`] : []),
  ].join('\n');
}
