// What the server says of its systems. It is fetched before any page is drawn.
import { session } from './session.js';

/** @param {string} name */
export const systemNamed = (name) => session.systems.systems.find((system) => system.name === name);

/** @param {string} name */
export const systemLabel = (name) => systemNamed(name)?.label ?? name;
