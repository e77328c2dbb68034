// A disk as an emulator that keeps bare sectors treats it, whatever its system.
import { MODE, OP, Wire } from './wire.js';

/** The sectors that can be written, as { cylinder, head, r, size }, in the order of their numbers. */
export async function sectorsOf(daemon, id) {
  const { tracks } = await daemon.api('GET', `/disks/${id}/map`);
  return tracks.flatMap(({ cylinder, head, sectors }) =>
    sectors.map(({ r, size }) => ({ cylinder, head, r, size })).sort((a, b) => a.r - b.r),
  );
}

/** Writes, each a sector with its `data`, that fill `sectors` with the bytes of `pattern`. */
export const fillWith = (sectors, ...pattern) =>
  sectors.map((sector) => ({ ...sector, data: Buffer.alloc(sector.size, Buffer.from(pattern)) }));

/** Sends them all at once, and gives the revision after the last. */
export async function writeAll(wire, writes) {
  const sent = writes.map(({ cylinder, head, r, data }) => wire.write(cylinder, r, data, { head }));
  return (await Promise.all(sent)).at(-1);
}

/** The writes that would save a file, found by putting it on a fork. */
export async function writesOfSave(daemon, id, name, content) {
  const fork = await daemon.api('POST', `/disks/${id}/fork`, { name: 'trial', adapt: true });
  await daemon.api('PUT', `/disks/${fork.id}/file?name=${name}&form=text`, Buffer.from(content));
  const { sectors } = await daemon.api('GET', `/disks/${fork.id}/diff?from=1`);
  const wire = await Wire.connect(daemon);
  await wire.open('', MODE.READ, { disk: fork.id });
  const writes = [];
  for (const sector of sectors)
    writes.push({ ...sector, data: await wire.read(sector.cylinder, sector.r, sector) });
  await wire.close();
  return writes;
}

/** The disk's image file as it would be after each batch of writes in turn. */
export async function imagesAfter(daemon, id, batches) {
  const wire = await Wire.connect(daemon);
  await wire.open('', MODE.SCRATCH, { disk: id });
  const images = [];
  for (const writes of batches) {
    await writeAll(wire, writes);
    images.push(await wire.getImage());
  }
  await wire.call(OP.CLOSE);
  await wire.close();
  return images;
}
