// ioc-extractor as a command, held to the six types that netdesk also finds. Its own command looks for many more.
import { readFileSync } from 'node:fs';
import { partialExtractIOC } from 'ioc-extractor';

const TYPES = ['ipv4s', 'ipv6s', 'macAddresses', 'emails', 'urls', 'domains'];
console.log(JSON.stringify(partialExtractIOC(readFileSync(process.argv[2], 'utf8'), TYPES)));
