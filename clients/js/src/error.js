export class HubringError extends Error {
  name = 'HubringError';
  /** @type {import('./types.js').Sector | undefined} */
  sector;

  /**
   * @param {string} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * Passes a HubringError, and throws anything else again: that is a fault of the program.
 * @param {unknown} error
 */
export function expected(error) {
  if (error instanceof HubringError) return error;
  throw error;
}
