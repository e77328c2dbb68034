// Several files as one upload. The files are not read here: the browser reads them as it sends.

const BLOCK = 512;
const NAME_SIZE = 100;
const [SIZE_AT, CHECKSUM_AT, TYPE_AT, MAGIC_AT] = [124, 148, 156, 257];
const [PLAIN_FILE, LONG_NAME] = ['0', 'L'];

const encoder = new TextEncoder();

/**
 * A header in GNU's form, and the content padded to whole blocks.
 * @param {string} name
 * @param {string} type
 * @param {Blob} content
 */
function entry(name, type, content) {
  const header = new Uint8Array(BLOCK);
  /** @type {(at: number, text: string) => void} */
  const put = (at, text) => header.set(encoder.encode(text), at);
  encoder.encodeInto(name, header.subarray(0, NAME_SIZE));
  put(SIZE_AT, content.size.toString(8).padStart(11, '0'));
  put(TYPE_AT, type);
  put(MAGIC_AT, 'ustar  ');
  put(CHECKSUM_AT, ' '.repeat(8));
  const sum = header.reduce((total, byte) => total + byte, 0);
  put(CHECKSUM_AT, `${sum.toString(8).padStart(6, '0')}\0`);
  return [header, content, new Uint8Array(-content.size & (BLOCK - 1))];
}

/** @param {{ path: string, file: Blob }[]} members */
export function tarOf(members) {
  const parts = members.flatMap(({ path, file }) => [
    ...entry('././@LongLink', LONG_NAME, new Blob([`${path}\0`])),
    ...entry(path, PLAIN_FILE, file),
  ]);
  return new Blob([...parts, new Uint8Array(2 * BLOCK)]);
}
