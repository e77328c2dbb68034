// Three users of the web UI, who do the same jobs: with a mouse, on a phone and by keyboard alone.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { button, dialog, openTab } from './browser.js';
import { Daemon, until } from './daemon.js';

const MOST_TABS = 150;

class MouseUser {
  static screen = { viewport: { width: 1280, height: 800 } };

  constructor(page) {
    this.page = page;
  }

  /** Playwright would wait for a disabled control to be enabled. */
  async options(control) {
    return { force: await control.isDisabled() };
  }

  async press(control) {
    await control.click(await this.options(control));
  }

  async type(box, text) {
    await box.fill(text);
  }

  async select(list, label) {
    await list.selectOption({ label });
  }

  /** Presses the button of that name, in the topmost dialog if there is one. */
  async button(name) {
    const scope = this.page.locator('body:not(:has(dialog)), dialog').last();
    await this.press(button(scope, name).filter({ visible: true }));
  }

  async menu(label, item) {
    await this.press(this.page.getByLabel(label, { exact: true }));
    await this.button(item);
  }

  /** Fills in the open question, { label: text }, and goes ahead. */
  async submit(action, fields = {}) {
    const question = this.page.locator('dialog.question');
    for (const [label, text] of Object.entries(fields))
      await this.type(question.getByLabel(label, { exact: true }), text);
    await this.press(button(question, action));
  }

  /** The same, and waits until it closes. */
  async answer(action, fields) {
    await this.submit(action, fields);
    await this.page.locator('dialog.question').waitFor({ state: 'detached' });
  }

  async pickDisk(name) {
    await this.press(dialog(this.page).getByRole('radio', { name }));
  }

  /** Gives `files` to the file chooser that `open` brings up. */
  async pickFiles(open, files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), open()]);
    await chooser.setFiles(files);
  }
}

class PhoneUser extends MouseUser {
  static screen = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

  async press(control) {
    await control.tap(await this.options(control));
  }
}

export class KeyboardUser extends MouseUser {
  /** The key that brings the focus nearer to `target`, or null once it is there. */
  static keyTowards = (target) => {
    const { activeElement: focused, body } = target.ownerDocument;
    if (focused === target) return null;
    if (target.type === 'radio' && focused.name === target.name) return 'ArrowDown';
    const behind = focused.compareDocumentPosition(target) & target.DOCUMENT_POSITION_PRECEDING;
    return behind && focused !== body ? 'Shift+Tab' : 'Tab';
  };

  async reach(control) {
    await control.waitFor();
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      const key = await control.evaluate(KeyboardUser.keyTowards);
      if (!key) return;
      await this.page.keyboard.press(key);
    }
    assert.fail(`the keyboard does not reach ${control}`);
  }

  async press(control) {
    await this.reach(control);
    const ticks = await control.evaluate((element) => element.tagName === 'INPUT');
    await this.page.keyboard.press(ticks ? 'Space' : 'Enter');
  }

  async type(box, text) {
    await this.reach(box);
    await this.page.keyboard.press('ControlOrMeta+a');
    await (text ? this.page.keyboard.insertText(text) : this.page.keyboard.press('Delete'));
  }

  async select(list, label) {
    await this.reach(list);
    const labels = await list.locator('option').allTextContents();
    const steps = labels.indexOf(label) - (await list.evaluate((box) => box.selectedIndex));
    for (let step = 0; step < Math.abs(steps); step++)
      await this.page.keyboard.press(steps > 0 ? 'ArrowDown' : 'ArrowUp');
  }

  async answer(action, fields) {
    await super.answer(action, fields);
    await until(() => this.page.evaluate('document.activeElement !== document.body'), 'the focus');
  }
}

const USERS = { 'on a desktop': MouseUser, 'on a phone': PhoneUser, 'by keyboard': KeyboardUser };

/** What the tests of one file share: a daemon, and a tab for each user. */
const shared = { daemon: null, pages: new Map() };
const endings = [];
const file = { after: (ending) => endings.unshift(ending) };
after(async () => {
  for (const ending of endings) await ending();
});

async function emptyLibrary(daemon) {
  for (const { client, unit } of (await daemon.api('GET', '/drives')).drives)
    if (unit) await daemon.api('DELETE', `/drives?${new URLSearchParams({ client, unit })}`);
  for (const { id } of (await daemon.api('GET', '/disks?limit=1000')).disks) {
    await daemon.api('PATCH', `/disks/${id}`, { protected: false });
    await daemon.api('DELETE', `/disks/${id}`);
  }
  for (const { id } of (await daemon.api('GET', '/disks?binned=true&limit=1000')).disks)
    await daemon.api('POST', `/disks/${id}/purge`);
}

/**
 * Tests a job as each user, from an empty library. `work` gets { user, page, daemon, open }, where
 * `open(address)` loads the UI afresh.
 */
export function job(name, work) {
  for (const [how, User] of Object.entries(USERS)) {
    test(`${name}, ${how}`, async () => {
      const daemon = (shared.daemon ??= await Daemon.start(file));
      if (!shared.pages.has(User)) shared.pages.set(User, await openTab(file, User.screen));
      const page = shared.pages.get(User);
      const open = (address = '') => page.goto(`${daemon.url}/${address}`);
      try {
        await work({ user: new User(page), page, daemon, open });
      } finally {
        await page.goto('about:blank');
        await emptyLibrary(daemon);
      }
    });
  }
}

/** Runs `work` as each user with a daemon of its own, for jobs that need tokens or stop it. */
export function jobAlone(name, args, work) {
  for (const [how, User] of Object.entries(USERS)) {
    test(`${name}, ${how}`, async (t) => {
      const daemon = await Daemon.start(t, { args });
      if (args.includes('--require-token')) daemon.token = daemon.adminToken;
      const page = await openTab(t, User.screen);
      const open = (address = '') => page.goto(`${daemon.url}/${address}`);
      await work({ user: new User(page), page, daemon, open });
    });
  }
}
