import type { Health, MonitorTimeline } from './stored-monitor.js';

/** It fits one line on a phone. */
const MAX_SLOTS = 32;

/** A slot is the sum of the bits of what was seen in it, or 0 if nothing was. */
export const HEALTH_BITS: Readonly<Record<Health, number>> = { up: 1, down: 2, failed: 4 };

/** Marks a span, in milliseconds from the start. When the slots run out, each two become one. */
export function markSpan(timeline: MonitorTimeline, fromMs: number, toMs: number, health?: Health): MonitorTimeline {
  if (toMs <= fromMs) return timeline;
  let { slotMs, slots } = timeline;
  while (toMs > slotMs * MAX_SLOTS) {
    slots = mergePairs(slots);
    slotMs *= 2;
  }
  const [first, end] = [Math.floor(fromMs / slotMs), Math.ceil(toMs / slotMs)];
  const bit = health ? HEALTH_BITS[health] : 0;
  const marked = (_: unknown, index: number): number => (slots[index] ?? 0) | (index >= first && index < end ? bit : 0);
  return { slotMs, slots: Array.from({ length: Math.max(end, slots.length) }, marked) };
}

function mergePairs(slots: readonly number[]): number[] {
  return slots.flatMap((slot, index) => (index % 2 === 0 ? slot | (slots[index + 1] ?? 0) : []));
}
