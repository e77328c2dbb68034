// CP/M disks, against cpmtools: each reads what the other wrote.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { dice } from '../support/disks.js';

// A geometry as `import` takes it, then the reserved tracks, skew, block size and entries.
const FORMATS = [
  ['Holte', [80, 2, 10, 512, 0], 4, 1, 2048, 192],
  ['2.2X', [80, 2, 5, 1024, 0], 6, 1, 4096, 256],
  ['Lowe', [80, 1, 18, 256, 0], 3, 1, 2048, 128],
  ['Montezuma', [40, 1, 18, 256, 1], 2, 2, 2048, 128],
  ['Omikron', [35, 1, 18, 128, 1], 3, 4, 1024, 64],
  ['Omikron', [80, 1, 18, 128, 1], 3, 4, 1024, 64],
];

for (const [name, geometry, reserved, skew, block, entries] of FORMATS) {
  const [cylinders, heads, sectors, size, first] = geometry;
  const shape = `${cylinders}x${heads}x${sectors}x${size}`;

  test(`${name} ${shape}: files go both ways`, async (t) => {
    const { cli } = await library(t);
    const definition = `diskdef ours\n seclen ${size}\n tracks ${cylinders * heads}
      sectrk ${sectors}\n blocksize ${block}\n maxdir ${entries}\n skew ${skew}
      boottrk ${reserved}\n os 2.2\nend\n`;
    const cwd = dirname(cli.path(cli.write('diskdefs', definition)));
    const cpmtools = (tool, ...args) => execFileSync(tool, ['-f', 'ours', ...args], { cwd });
    const files = { theirs: dice(1).bytes(17_001), ours: dice(2).bytes(33_333) };
    for (const [file, content] of Object.entries(files)) cli.write(file, content);

    cli.write('disk.img', Buffer.alloc(cylinders * heads * sectors * size, 0xe5));
    cpmtools('cpmcp', 'disk.img', 'theirs', '0:theirs.dat');
    // The Omikron's sizes are also a DAI's or a JV1's, so there the directory has to tell.
    const hints = name === 'Omikron' ? [] : ['--geometry', `${shape},first=${first}`];
    await cli.run('import', 'disk.img', ...hints);
    assert.equal((await cli.report('info', 'disk')).system, 'genie');
    assert.ok((await cli.report('dir', 'disk')).dos.includes(name));
    await cli.run('get', 'disk', 'theirs.dat', '-o', 'got');
    assert.ok(readFileSync(cli.path('got')).equals(files.theirs));

    await cli.run('put', 'disk', 'ours', '--name', '5:ours.dat');
    cli.write('disk.img', await cli.image('disk'));
    cpmtools('fsck.cpm', '-n', 'disk.img');
    cpmtools('cpmcp', 'disk.img', '5:ours.dat', 'back');
    assert.ok(readFileSync(cli.path('back')).equals(files.ours));
  });
}
