import { writtenLabels } from './wire/presentation.js';

export const ROOT = '.';

/** A name from a record, in lower case and without its final dot. */
export function canonicalName(absolute: string): string {
  return writtenLabels(absolute).join('.').toLowerCase() || ROOT;
}

/** The name, then each one above it, up to the root. */
function ancestorsOf(name: string): string[] {
  const labels = writtenLabels(name);
  return [...labels.map((_, index) => labels.slice(index).join('.')), ROOT];
}

export function isWithin(name: string, zone: string): boolean {
  return ancestorsOf(name).includes(zone);
}

/** Nearest first. A DS record lives in the zone above the one that it is named for. */
export function zonesThatMayHold(name: string, types: readonly string[]): string[] {
  return ancestorsOf(name).slice(types.includes('DS') && name !== ROOT ? 1 : 0);
}
