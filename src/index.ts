/** The pure address and text functions. None of them reads a setting or sends a packet. */

export {
  type Block,
  type BlockDescription,
  containsBlock,
  containsIp,
  describeBlock,
  formatBlock,
  parseBlock,
  tryParseBlock,
} from './core/address/block.js';
export { findOverlaps, neighbourBlocks, splitBlock } from './core/address/block-listing.js';
export { excludeBlocks, mergeBlocks, rangeToBlocks } from './core/address/block-sets.js';
export { formatIp, type Ip, type IpVersion, parseIp, reverseName, tryParseIp } from './core/address/ip.js';
export { describeIp, type IpDescription, offsetIp } from './core/address/ip-details.js';
export { type NotatedIp, parseIpNotation } from './core/address/ip-notations.js';
export { formatMac, type Mac, parseMac, tryParseMac } from './core/address/mac.js';
export { vendorOf } from './core/address/mac-vendor.js';
export { describeMask, type Mask, parseMask } from './core/address/mask.js';
export { describeName, type NameDescription } from './core/address/names.js';
export { type Need, type Plan, parseNeed, planBlocks } from './core/address/plan.js';
export { type Scope, scopeOf } from './core/address/scope.js';
export { type Kind, type Verdict, validate } from './core/address/validate.js';
export { type ErrorCode, NetdeskError } from './core/errors.js';
export { type Extraction, type ExtractOptions, extract } from './core/text/extract/extractor.js';
export { type Paired, pair } from './core/text/pair.js';
export { type ParseResult, parse } from './core/text/parse/parse.js';
export { type RedactionSummary, type RedactOptions, redact } from './core/text/redact/redactor.js';
