export type Json = string | number | boolean | null | readonly Json[] | JsonObject;

/** Declare shapes that end up here with `type`: an `interface` does not satisfy an index signature. */
export type JsonObject = { readonly [key: string]: Json | undefined };

/** Plain assignment would take the user's key `__proto__` for the prototype. */
export function setField(row: Record<string, Json | undefined>, field: string, value: Json | undefined): void {
  if (field !== '__proto__') row[field] = value;
  else Object.defineProperty(row, field, { value, enumerable: true, writable: true, configurable: true });
}
