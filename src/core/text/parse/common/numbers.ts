/** A pattern for the unit, as systems abbreviate it. */
export const MILLISECONDS = '(?:msec|msn?|мсек|мс|毫秒|ミリ秒|밀리초)';

/** Some locales write a decimal comma. */
export function decimal(text: string): number {
  return Number(text.replace(',', '.'));
}

export function numberOrNull(text: string | undefined): number | null {
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : null;
}

export function round(value: number, digits = 3): number {
  return Number(value.toFixed(digits));
}

/** As many digits as mean something: "0.048 ms", "3.3 ms", "118 ms". */
export function formatRoundedTime(ms: number): string {
  return `${ms >= 10 ? Math.round(ms) : Number(ms.toPrecision(2))} ms`;
}
