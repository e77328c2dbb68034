// Viewing and editing text files and BASIC programs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, audit, button, dialog, expectTexts, see, visit } from '../support/browser.js';

const GAME = '10 PRINT "▚▌{GAME OVER}"\n20 GOTO 10\n';
const PHONE = { viewport: { width: 340, height: 700 }, hasTouch: true, isMobile: true };

/** A tab that shows the file P of a new disk. */
async function viewing(t, { system = 'laser', text = GAME, query = { form: 'basic' }, screen }) {
  const { daemon, page } = await visit(t, screen);
  await daemon.run('new', 'work', '--system', system);
  const path = (query) => `/disks/1/file?${new URLSearchParams({ name: 'P', ...query })}`;
  const put = (text, query) =>
    daemon.api('PUT', path({ replace: true, ...query }), Buffer.from(text));
  await put(text, query);
  await page.goto(`${daemon.url}/#/disks/1?file=P`);
  const stored = async () => String(await daemon.api('GET', path({ form: 'text' })));
  const catalogue = () => daemon.api('GET', '/disks/1/catalogue');
  return { daemon, page, put, stored, catalogue, area: page.locator('textarea') };
}

/** Which of a drawn character's cells are dark on the screen, row by row. */
async function cellsOf(page, graphic, rows) {
  const picture = (await graphic.screenshot()).toString('base64');
  const read = async ([picture, rows]) => {
    const bytes = Uint8Array.from(atob(picture), (character) => character.charCodeAt(0));
    const image = await globalThis.createImageBitmap(new Blob([bytes]));
    const context = new globalThis.OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return Array.from({ length: 2 * rows }, (_, cell) => {
      const x = (image.width * ((cell % 2) + 0.5)) / 2;
      const y = (image.height * ((cell >> 1) + 0.5)) / rows;
      return context.getImageData(x, y, 1, 1).data[0] < 128 ? '#' : '.';
    }).join('');
  };
  return page.evaluate(read, [picture, rows]);
}

test("graphics are drawn in the machine's cells", async (t) => {
  const laser = await viewing(t, { text: '10 PRINT "▝▙{HI}"\n' });
  const blocks = laser.page.locator('.graphic');
  assert.equal(await cellsOf(laser.page, blocks.nth(0), 2), '.#..');
  assert.equal(await cellsOf(laser.page, blocks.nth(1), 2), '#.##');
  await expectTexts(laser.page.locator('.inverse'), ['{HI}']);
  await expectTexts(laser.page.locator('pre'), ['10 PRINT "▝▙{HI}"\n']);

  const raw = Buffer.from('Gr}~e \x81\x96\xaa\xbe aus der Stadt, {ltere Leute\r', 'latin1');
  const { page } = await viewing(t, { system: 'genie', text: raw, query: { form: 'raw' } });
  await see(page, 'Grüße');
  for (const [n, cells] of ['#.....', '.##.#.', '.#.#.#', '.#####'].entries())
    assert.equal(await cellsOf(page, page.locator('.graphic').nth(n), 3), cells);
});

test('a program is edited, and its changed lines are in the history', async (t) => {
  const query = { form: 'basic', start: '9000h' };
  const { daemon, page, area, stored, catalogue } = await viewing(t, { query });
  await button(page, 'Edit').click();
  await area.fill(`${GAME}oops\n`);
  await button(page, 'Save').click();
  await see(page, 'Line 3 of the file has no line number');
  assert.equal(await area.evaluate((a) => a.value.slice(a.selectionStart, a.selectionEnd)), 'oops');
  await audit(page, 'the editor');

  await page.keyboard.type('15 ?"');
  await page.getByText('Graphics').click();
  await button(page, 'Character 143').click();
  await button(page, 'Save').click();
  await see(page, 'Saved P as revision 3');
  await see(dialog(page).locator('pre'), '15 PRINT"█');
  assert.equal(await stored(), GAME.replace('20 ', '15 PRINT"█\n20 '));
  assert.equal((await catalogue()).files[0].start, 0x9000);

  await page.goto(`${daemon.url}/#/disks/1/history?at=3`);
  await page.getByRole('link', { name: 'Changed lines of P' }).click();
  await expectTexts(page.locator('ins, del'), ['+ 15 PRINT"█']);
  await audit(page, 'the changed lines');
});

test('a text file is edited on a phone, and keeps its type', async (t) => {
  const query = { form: 'text', type: 'DF32' };
  const { page, area, stored, catalogue } = await viewing(t, {
    ...{ system: 'ti99', text: 'one\n', query },
    screen: PHONE,
  });
  await button(page, 'Edit').tap();
  await area.fill('one\n<b>two</b>\n');
  await audit(page, 'the editor on a phone');
  await button(page, 'Save').tap();
  await see(page, 'Saved P as revision 3');
  assert.equal(await stored(), 'one\n<b>two</b>\n');
  const [{ type, record_length: length }] = (await catalogue()).files;
  assert.deepEqual([type, length], ['DIS/FIX', 32]);
});

test('the keyboard alone edits, discards and saves', async (t) => {
  const query = { form: 'basic', hidden: true };
  const { page, area, stored, catalogue } = await viewing(t, {
    ...{ system: 'genie', text: '20 END\n', query },
  });
  const edit = async (typing) => {
    await button(page, 'Edit').press('Enter');
    await page.locator('textarea:focus').waitFor();
    await page.keyboard.type(typing);
  };
  await edit('5 STOP\n');
  await page.keyboard.press('Escape');
  await answer(page, 'Discard');
  await area.waitFor({ state: 'detached' });
  await edit('10 cls\n');
  await page.keyboard.press('Control+s');
  await see(page, 'Saved P as revision 3');
  assert.equal(await stored(), '10 CLS\n20 END\n');
  assert.ok((await catalogue()).files[0].hidden);
  await page.locator('dialog :focus').waitFor();
});

test('a change made meanwhile is not overwritten', async (t) => {
  const { daemon, page, area, put, stored } = await viewing(t, { text: '10 A=1\n' });
  const edit = async (text, meanwhile) => {
    await button(page, 'Edit').click();
    await area.fill(text);
    await meanwhile();
    await button(page, 'Save').click();
  };
  await edit('10 A=2\n', () => put('other\n', { name: 'Q' }));
  await see(page, 'Saved P as revision 4');
  await see(dialog(page).locator('pre'), '10 A=2');

  await edit('10 A=3\n', () => put('10 B=9\n', { form: 'basic' }));
  await see(page, 'somebody has changed this file');
  await expectTexts(page.locator('ins, del'), ['− 10 A=2', '+ 10 B=9']);
  assert.deepEqual([await stored(), await area.inputValue()], ['10 B=9\n', '10 A=3\n']);
  await button(page, 'Replace their change').click();
  await see(dialog(page).locator('pre'), '10 A=3');

  await edit('10 A=4\n', () => daemon.run('rm', 'work', 'P'));
  await button(page, 'Save it as a new file').click();
  await see(page, 'Saved P as revision 8');
  assert.equal(await stored(), '10 A=4\n');
});

test('an edit outlasts Back, and a protected file has none', async (t) => {
  const { daemon, page, area } = await viewing(t, { system: 'ti99', text: '10 END\n' });
  await button(page, 'Edit').click();
  await area.fill('10 STOP\n');
  await page.goBack();
  await area.waitFor({ state: 'detached' });
  await page.goForward();
  assert.equal(await area.inputValue(), '10 STOP\n');
  await button(page, 'Cancel').click();
  await answer(page, 'Discard');
  await daemon.run('attrib', 'work', 'P', '--protected', 'on');
  await page.getByRole('button', { name: 'Edit', disabled: true }).waitFor();
});
