// Fails if modules depend on each other in a circle. Usage: circles.js FOLDER...
//
// A C module is x.c with x.h, which may be in the include/ folder beside it. A JavaScript module is
// a file; imports of types alone, in comments, do not count.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const C_INCLUDE = /^#include "(.+)"/gm;
const JS_IMPORT = /(?:^(?:import|export)\b[^;']*|\bawait import\()'(\.[^']+)'/gm;

function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? sourcesIn(path) : /\.([ch]|js)$/.test(path) ? [path] : [];
  });
}

const files = process.argv.slice(2).flatMap(sourcesIn);

function moduleOf(file) {
  return file.endsWith('.js') ? file : file.replace('/include/', '/').slice(0, -2);
}

/** The header in the nearest folder that has one. Another folder's public headers come first. */
function findHeader(name, from) {
  const candidates = files.filter((file) => file.endsWith(`/${name}`));
  for (let folder = dirname(from); ; folder = dirname(folder)) {
    const below = candidates.filter((file) => folder === '.' || file.startsWith(`${folder}/`));
    const found =
      below.find((file) => file === join(folder, name)) ??
      below.find((file) => file.endsWith(`/include/${name}`)) ??
      below[0];
    if (found || folder === dirname(folder)) return found;
  }
}

/** For each module, the modules that it uses, and the file that uses each. */
const uses = new Map(files.map((file) => [moduleOf(file), new Map()]));
for (const file of files) {
  const isScript = file.endsWith('.js');
  for (const [, name] of readFileSync(file, 'utf8').matchAll(isScript ? JS_IMPORT : C_INCLUDE)) {
    const target = isScript ? join(dirname(file), name) : findHeader(name, file);
    if (target && moduleOf(target) !== moduleOf(file))
      uses.get(moduleOf(file)).set(moduleOf(target), `${file} uses ${target}`);
  }
}

const done = new Set();
function visit(module, path) {
  if (path.includes(module)) {
    const circle = [...path.slice(path.indexOf(module)), module];
    const steps = circle.slice(1).map((next, i) => uses.get(circle[i]).get(next));
    console.error(`a circle:\n  ${steps.join('\n  ')}`);
    process.exitCode = 1;
  } else if (!done.has(module)) {
    for (const next of uses.get(module)?.keys() ?? []) visit(next, [...path, module]);
    done.add(module);
  }
}
for (const module of uses.keys()) visit(module, []);
