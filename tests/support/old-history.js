// A club whose history is old enough to prune, made by a daemon whose clock is set back.
import { connectAs, startClub } from './club.js';
import { execute } from './daemon.js';
import { laserImage } from './disks.js';
import { MODE, OP } from './wire.js';

async function restart(daemon, env) {
  await daemon.stop();
  daemon.extraEnv = env;
  await daemon.start();
}

/** Alice's disk `work`, in which bob made revisions 2 to 6 and she 7 to 11, a month ago. */
export async function startOldClub(t) {
  const club = await startClub(t);
  const { stdout } = await execute('faketime', ['now', 'printenv', 'LD_PRELOAD']);
  await restart(club.admin, {
    LD_PRELOAD: stdout.trim(),
    FAKETIME: '-30d',
    DONT_FAKE_MONOTONIC: 1,
  });
  await club.alice.import('work', laserImage());
  for (const [turn, member] of [club.bob, club.alice].entries()) {
    const wire = await connectAs(t, member, { name: 'desk' });
    await wire.open('work', MODE.WRITE);
    for (let r = 0; r < 5; r++) await wire.write(39, r, Buffer.alloc(128, turn + 1));
    await wire.call(OP.CLOSE);
  }
  await restart(club.admin, {});
  return club;
}
