export type Json = string | number | boolean | null | readonly Json[] | JsonObject;

/** Declare shapes that end up here with `type`: an `interface` does not satisfy an index signature. */
export type JsonObject = { readonly [key: string]: Json | undefined };
