// How each emulator and device reaches a server.

/**
 * @typedef {object} Server
 * @property {string} url As this browser reaches it.
 * @property {string} host As other machines reach it. An IPv6 address is in brackets.
 * @property {number | null} port Of the wire protocol over TCP, if that is on.
 * @property {boolean} tokens Whether it needs one.
 */
/** @typedef {[words: string, ...typed: string[]]} Step What to do, and the lines to type for it. */
/** @typedef {{ title: string, steps: Step[] }} Setup */

/** @param {string} word */
const quoted = (word) => (/^[\w.:/-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** @param {string} host */
const windowsHost = (host) =>
  host.startsWith('[') ? `${host.slice(1, -1).replaceAll(':', '-')}.ipv6-literal.net` : host;

/** @param {string} url */
const hasTls = (url) => url.startsWith('https:');

/** @type {(server: Server) => Step} */
function signIn(server) {
  const url = quoted(server.url);
  if (!server.tokens) return ['Name this server.', `export HUBRING_URL=${url}`];
  const trust = hasTls(server.url)
    ? ' If its certificate is self-signed, or from a private CA, add --ca FILE.'
    : '';
  return [`Name this server, and paste a token when asked.${trust}`, `hubring login ${url}`];
}

/** @param {string} url What to add about a client that uses the TCP port. */
const inTheClear = (url) => (hasTls(url) ? ' Its connection is not encrypted.' : '');

/** @type {Step} */
const MOUNT = ['Show the library as a folder.', 'mkdir -p ~/disks', 'hubring mount ~/disks &'];

/** @type {(server: Server) => Setup[]} */
function computers(server) {
  const { host } = server;
  /** @type {Step[]} */
  const share = [
    signIn(server),
    [
      'On the server’s machine, with Samba installed, put a password in a file and share the library. Port 445 needs root.',
      'hubring share --listen 0.0.0.0 --password-file share.password',
    ],
  ];
  return [
    { title: 'Linux', steps: [signIn(server), MOUNT] },
    {
      title: 'Windows',
      steps: [
        ...share,
        [
          'On Windows, make the share drive Z:, and give the password when asked.',
          `net use Z: \\\\${windowsHost(host)}\\hubring * /user:hubring`,
        ],
      ],
    },
    {
      title: 'macOS',
      steps: [
        ...share,
        ['In Finder, choose Go, then Connect to Server.', `smb://hubring@${host}/hubring`],
      ],
    },
    {
      title: 'MiSTer',
      steps: [
        ...share,
        [
          'On its SD card, put this in Scripts/cifs_mount.ini, with your password.',
          `SERVER=${quoted(host.replace(/^\[|\]$/g, ''))}`,
          'SHARE=hubring',
          'USERNAME=hubring',
          "PASSWORD='your password'",
        ],
        ['Run cifs_mount from the Scripts menu. The disks are then in /media/fat/cifs.'],
      ],
    },
  ];
}

/** @type {(server: Server) => Setup[]} */
const emulators = (server) => [
  {
    title: 'MAME',
    steps: [
      signIn(server),
      [
        'Start it on a disk. Always give it mfi: MAME erases a Laser .dsk that it writes to.',
        'hubring run DISK --format mfi -- mame laser310 -mem floppy -flop1 {}',
      ],
    ],
  },
  {
    title: 'VZEM',
    steps: [
      signIn(server),
      [
        'On Linux, rename its Vzdos.rom to vzdos.rom, and start it from its own folder.',
        'hubring run DISK -- ./VZEm-SDL -d {}',
      ],
      ['On Windows, follow the steps for Windows, and choose Z:\\DISK.dsk in its disk menu.'],
    ],
  },
  {
    title: 'xtrs and sdltrs',
    steps: [
      signIn(server),
      [
        'xtrs looks in a folder for a file called disk1-0.',
        `hubring run DISK -- sh -c 'ln -sf "$0" disk1-0 && xtrs -model 1 -romfile1 LEVEL2.ROM' {}`,
      ],
      ['sdltrs takes the file’s name.', 'hubring run DISK -- sdltrs -model 1 -disk0 {}'],
    ],
  },
  {
    title: 'Classic99',
    steps: [
      ['Follow the steps for Windows.'],
      [
        'In its Disk menu, set a drive’s type to Image (DSK), and its path to the disk.',
        'Z:\\as\\v9t9\\DISK.dsk',
      ],
    ],
  },
];

/** @type {(server: Server, name: string, flags: string) => Step[]} */
function bridgeSteps(server, name, flags) {
  if (!server.port) return [['A bridge needs the TCP port, and this server has it off.']];
  const address = quoted(`${server.host}:${server.port}`);
  return [
    signIn(server),
    [
      `Make its token and its firmware.${inTheClear(server.url)}`,
      `hubring token add ${name} --role write > ${name}.token`,
      `hubring bridge-config ${name} ${address} --token-file ${name}.token${flags}`,
    ],
    [`Hold BOOTSEL as you plug in its USB cable, and copy ${name}.uf2 to the drive that appears.`],
    ['Put a disk in its first drive, here or on the Drives page.', `hubring insert ${name} 1 DISK`],
  ];
}

/** @type {(server: Server) => Setup[]} */
const machines = (server) => [
  { title: 'Laser or VZ, with the bridge', steps: bridgeSteps(server, 'laser', '') },
  {
    title: 'Genie or TI, with the Shugart bridge',
    steps: bridgeSteps(server, 'shugart', ' --drive shugart'),
  },
  {
    title: 'Gotek',
    steps: [
      signIn(server),
      [
        'Write a disk in a form that it loads, for its USB stick.',
        'hubring export DISK --for gotek',
      ],
    ],
  },
];

/** @type {(server: Server) => Setup[]} */
const programs = ({ url, host, port }) => [
  {
    title: 'C, with libhubring',
    steps: [
      port
        ? [
            `Connect, on Linux or Windows, as hubring.h shows.${inTheClear(url)}`,
            `hubring_connect(client, "${host.replace(/^\[|\]$/g, '')}", ${port});`,
          ]
        : ['libhubring needs the TCP port, and this server has it off.'],
    ],
  },
  {
    title: 'JavaScript',
    steps: [
      ['Give the client this address.', `${url.replace('http', 'ws')}/wire`],
      ['For a page from another site, start hubringd with --allow-origin and that site’s origin.'],
    ],
  },
];

/** @type {(server: Server) => Record<string, Setup[]>} */
export const setups = (server) => ({
  Computers: computers(server),
  Emulators: emulators(server),
  'Real machines': machines(server),
  'Your own program': programs(server),
});
