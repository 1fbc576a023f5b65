/** Apart from the contract, so that the sandboxed preload script carries no schemas. */
export const CHANNELS = {
  request: 'xylem:request',
  event: 'xylem:event',
  dropped: 'xylem:dropped',
} as const;
