import type { Answer, Arguments, Bridge, RequestName } from '../shared/contract';

declare global {
  interface Window {
    readonly xylem: Bridge<File>;
  }
}

export const bridge = window.xylem;

/** Asks main. A failure rejects with a sentence for the user. */
export async function request<Name extends RequestName>(
  name: Name,
  input: Arguments<Name>,
): Promise<Answer<Name>> {
  const reply = await bridge.request(name, input);
  if ('failure' in reply) throw new Error(reply.failure);
  return reply.value;
}
