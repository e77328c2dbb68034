// A drive as an emulator would have it: each frame reads a sector without waiting.
import { connect, HubringError } from '../src/index.js';

/** @import { Client, Disk } from '../src/types.js' */

const [mountForm, sectorForm] = document.forms;
/** @type {(form: HTMLFormElement, name: string) => string} */
const field = (form, name) => String(new FormData(form).get(name));
/** @type {(id: string, text: string) => void} */
const show = (id, text) => document.getElementById(id)?.replaceChildren(text);
/** @param {Error} error */
const complain = (error) => show('status', error.message);

/** @type {Client | undefined} */
let client;
/** @type {Disk | undefined} */
let disk;

/**
 * Takes the disk for writing or, while another client has it, for reading.
 * @param {Client} client
 * @param {string} name
 */
async function mount(client, name) {
  await disk?.close();
  disk = await client.open(name, { mode: 'write', rescue: true }).catch((error) => {
    if (error instanceof HubringError && ['BUSY', 'DENIED'].includes(error.status))
      return client.open(name);
    throw error;
  });
  const again = () => mount(client, name).catch(complain);
  disk.on('free', again);
  disk.on('replaced', again);
  disk.on('rescued', (info) => show('status', `Your writes were kept as ${info.name}`));
  await disk.load();
  show('status', `${disk.info.name} is mounted for ${disk.writable ? 'writing' : 'reading'}`);
}

async function start() {
  await client?.close();
  const options = { name: 'example page', token: field(mountForm, 'token') };
  client = await connect(field(mountForm, 'url'), options);
  client.on('offline', complain);
  client.on('online', () => show('status', 'Connected again'));
  await mount(client, field(mountForm, 'disk'));
}

const address = () => ({
  cylinder: Number(field(sectorForm, 'cylinder')),
  n: Number(field(sectorForm, 'n')),
});

async function write() {
  const sector = disk?.peek(address());
  if (!sector || !disk?.writable) return show('status', 'That sector cannot be written');
  const data = new Uint8Array(sector.data.length);
  new TextEncoder().encodeInto(field(sectorForm, 'text'), data);
  show('status', `Stored as revision ${await disk.write(address(), data)}`);
}

function frame() {
  requestAnimationFrame(frame);
  const sector = sectorForm.checkValidity() ? disk?.peek(address()) : null;
  if (sector === undefined) return; // the track is on its way
  const text = sector && String.fromCharCode(...sector.data).replace(/[^ -~]/g, '.');
  show('data', text?.replace(/.{32}/g, '$&\n') ?? 'No such sector');
}

document.addEventListener('submit', (event) => {
  event.preventDefault();
  (event.target === mountForm ? start() : write()).catch(complain);
});
frame();
