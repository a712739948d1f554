/** The message whose text an answer is about. It is always in the channel of the answer. */
export interface InputMessage {
  readonly ts: string;
  /** `request`: it addressed the bot, so its mention and its command are not input. `whole`: all of it is input. */
  readonly part: 'request' | 'whole';
}

// run:0, or run:1:v1:request:1736000000.000200 for a button that reads a message again
export const BUTTON_ACTION_ID = /^run:\d+(?::v1:(?<part>request|whole):(?<ts>[\d.]+)$)?/;

/** A button carries where its input is, so that nothing is stored and any replica can answer a click. */
export function actionIdOf(index: number, input?: InputMessage): string {
  return input ? `run:${index}:v1:${input.part}:${input.ts}` : `run:${index}`;
}

export function inputMessageOf(actionId: string): InputMessage | undefined {
  const { part, ts } = BUTTON_ACTION_ID.exec(actionId)?.groups ?? {};
  return ts ? { ts, part: part as InputMessage['part'] } : undefined;
}
