// The computer does not wait for the firmware's loop, and may interrupt it anywhere.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Bench, filled } from './bench/bench.js';
import { US } from './bench/chip.js';
import { dataField } from './bench/dos.js';

test('a write goes to its own sector, wherever in the loop it starts', async (t) => {
  const bench = await Bench.start(t);
  const { core } = bench.chip.mcu;
  const places = Array.from({ length: 64 }, (_, i) => [i >> 4, (i * 11) % 16]);
  const contentOf = (place) => filled(`${place};`);

  /** Each write starts a little later after the core has woken than the one before. */
  function* write(place, i) {
    yield* bench.dos.find(...place);
    while (!core.waiting) yield US / 10;
    while (core.waiting) yield US / 10;
    yield (i * US) / 10;
    yield* bench.dos.writeFields(dataField(contentOf(place)));
  }
  await bench.command(
    1,
    (function* () {
      for (const [i, place] of places.entries()) yield* write(place, i);
    })(),
  );
  await bench.saved();
  const stored = await bench.stored('A', ...places);
  assert.deepEqual(
    places.filter((place, i) => !stored[i].equals(contentOf(place))),
    [],
  );
});
