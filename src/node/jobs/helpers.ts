import type { HelperRegistry } from './protocol';

/** Every kind of work that a job can fork to other threads. */
export const HELPERS = {
  check: async () => (await import('./check-input')).checkRanges,
  index: async () => (await import('./index-input')).indexRanges,
  records: async () => (await import('./record-parts')).recordParts,
} satisfies HelperRegistry;

export type HelperName = keyof typeof HELPERS;
type Definition<Name extends HelperName> = Awaited<ReturnType<(typeof HELPERS)[Name]>>;
export type HelperSetup<Name extends HelperName> = Parameters<Definition<Name>>[0];
export type HelperTask<Name extends HelperName> = Parameters<ReturnType<Definition<Name>>>[0];
export type HelperResult<Name extends HelperName> = ReturnType<ReturnType<Definition<Name>>>;
