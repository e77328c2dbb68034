// Folders' paths, such as "games/arcade". The top is "".
import { withQuery } from './router.js';

/** @param {(string | undefined)[]} parts */
export const joinPath = (...parts) => parts.filter(Boolean).join('/');

/** @param {string} path */
export const parentOf = (path) => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

/** @param {string} path */
export const baseName = (path) => path.slice(path.lastIndexOf('/') + 1);

/** @param {string} folder */
export const folderAddress = (folder) => `#${withQuery('/', { folder })}`;
