// Succeeds if node_modules holds the very versions that package.json names.
import { existsSync, readFileSync } from 'node:fs';

const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
const isInstalled = ([name, version]) =>
  read(`node_modules/${name}/package.json`).version === version;

process.exitCode = Object.entries(read('package.json').devDependencies).every(isInstalled) ? 0 : 1;
