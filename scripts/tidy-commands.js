// tidy-commands.js BUILD FOLDER: lists the C files below FOLDER that BUILD compiles, each ended by
// a NUL, but none that it generates. BUILD/tidy gets one compile command for each, because
// clang-tidy would check a file again for every target that uses it.
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';

const [build, folder] = process.argv.slice(2);
const isBelow = (parent, file) => realpathSync(file).startsWith(`${realpathSync(parent)}/`);
const isSource = ({ file }) =>
  file.endsWith('.c') && existsSync(file) && isBelow(folder, file) && !isBelow(build, file);

const commands = JSON.parse(readFileSync(`${build}/compile_commands.json`, 'utf8'));
const byFile = new Map(commands.filter(isSource).map((command) => [command.file, command]));

mkdirSync(`${build}/tidy`, { recursive: true });
writeFileSync(`${build}/tidy/compile_commands.json`, JSON.stringify([...byFile.values()]));
for (const file of byFile.keys()) process.stdout.write(`${file}\0`);
