export { connect } from './client.js';
export { HubringError } from './error.js';
export { IdFlag } from './wire.js';
