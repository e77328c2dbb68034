// The Shugart firmware's speed, in the emulated time of its UF2, on a network of 2 ms.
import { MS } from '../firmware/bench/chip.js';
import { IN, ShugartBench } from '../firmware/bench/shugart.js';
import { LAYOUTS, sectorsIn } from '../support/shugart.js';

const [CYLINDERS, TURN, MOST_RATIO] = [40, 200 * MS, 1.1];
const layout = LAYOUTS['G-DOS MFM'];
const show = (what, figure) => console.log(what.padEnd(58), figure);

/** From the last step of a seek to the first read pulse. */
async function stepToData(bench, count) {
  const { chip, controller } = bench;
  await bench.pass(50 * MS);
  if (Math.abs(count) > 1) await bench.step(count - Math.sign(count));
  await bench.pass(MS);
  const start = chip.now;
  controller.step(count > 0);
  const isAfterCut = () => chip.now - start > 0.02 * MS;
  const end = await bench.listen((finish) => ({ pulse: () => isAfterCut() && finish(chip.now) }));
  return (end - start) / MS;
}

/**
 * As fast as any computer could: it takes each sector as it passes, and steps with no time to
 * settle. A real drive needs as many turns, and never stands still.
 */
async function readDisk(bench) {
  const { chip, controller } = bench;
  const awaitIndex = () => bench.listen((finish) => ({ index: finish }));
  await awaitIndex();
  const first = controller.indexes.length - 1;
  for (let c = 0; c < CYLINDERS; c++) {
    if (c > 0) await bench.step(1);
    for (const h of [0, 1]) {
      chip.setPin(IN.SIDE, h);
      const missing = new Map(sectorsIn(layout, c, h).map(({ r, data }) => [r, data]));
      await bench.listen((finish) => ({
        sector(id, data) {
          if (missing.get(id?.r)?.equals(data)) missing.delete(id.r);
          if (missing.size === 0) finish();
        },
      }));
    }
  }
  await awaitIndex();
  const indexes = controller.indexes.slice(first);
  return { taken: indexes.at(-1) - indexes[0], real: (indexes.length - 1) * TURN };
}

const endings = [];
try {
  const sides = (_, c) => [sectorsIn(layout, c, 0), sectorsIn(layout, c, 1)];
  const tracks = Array.from({ length: CYLINDERS }, sides);
  const bench = await ShugartBench.start({ after: (end) => endings.push(end) }, tracks);
  await bench.select(true);
  show('Step to data, the next cylinder', `${(await stepToData(bench, 1)).toFixed(1)} ms`);
  show('Step to data, after a seek of 38', `${(await stepToData(bench, 38)).toFixed(1)} ms`);
  await bench.step(1 - CYLINDERS);
  const { taken, real } = await readDisk(bench);
  show('Reading 40 x 2 tracks of 18 sectors', `${(taken / 1000 / MS).toFixed(2)} s`);
  show('The same turns of a real drive', `${(real / 1000 / MS).toFixed(2)} s`);
  show(`Ratio (at most ${MOST_RATIO})`, (taken / real).toFixed(3));
  process.exitCode = Number(taken > MOST_RATIO * real);
} finally {
  for (const end of endings) await end();
}
