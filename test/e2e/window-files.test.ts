import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { midiFile } from '../engine/formats/samples.ts';
import { ROOT } from '../support/needs.ts';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

describe.skipIf(noChromium)('files in the window', () => {
  const open = useWindows();
  const dropCase = (window, name) => window.drop(name, readFileSync(join(ROOT, 'test/fixtures/cases', name)));
  const menu = (window, name) => window.page.getByRole('combobox', { name });
  const dialog = (window) => window.page.getByRole('dialog');

  it('lets the menus over a table’s columns say what no header does', async () => {
    const window = await open();
    await window.drop('bore.csv', 'a,b,c\n0.6,30,22\n0.6,31,4\n2.4,78,0');
    expect(await dialog(window).getByRole('alert').innerText()).toMatch(/Name them with each column’s menu/);
    await menu(window, 'Meaning of column 3').selectOption('from bell');
    await menu(window, 'Unit of column 3').selectOption('in');
    await menu(window, 'Meaning of column 1').selectOption('diameter');
    await menu(window, 'Unit of column 1').selectOption('in');
    expect(await menu(window, 'Meaning of column 2').inputValue()).toBe('skip');
    await window.plot('Preview').waitFor();
    await window.button('Import').click();
    await dialog(window).waitFor({ state: 'detached' });
    expect((await window.patch()).resonator.profile).toEqual([
      [0, 7.62],
      [457.2, 7.62],
      [558.8, 30.48],
    ]);
  });

  it('marks a damaged row, and names a file that it cannot read', async () => {
    const window = await open();
    await dropCase(window, 'first-row-error.csv');
    expect(await dialog(window).locator('tr.faulty').innerText()).toContain('#REF!');
    await window.button('Cancel').click();
    await window.drop('drawing.pdf', '%PDF-1.7');
    await window.page.getByText(/This is a PDF document.*\.xlsx/).waitFor();
  });

  it('goes through a workbook’s bore, holes and chart', async () => {
    const window = await open();
    const book = utils.book_new();
    const sheets = {
      About: [['A whistle']],
      Bore: [
        ['x (mm)', 'ID (mm)'],
        [0, 15],
        [400, 15],
      ],
      Holes: [
        ['name', 'position (mm)', 'Ø (mm)', 'chimney (mm)'],
        ['thumb', 210, 8, 4],
      ],
      Fingerings: [
        ['note', 'thumb'],
        ['low', 'x'],
        ['high', 'o'],
      ],
    };
    for (const [name, rows] of Object.entries(sheets))
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    await window.drop('mine.xlsx', write(book, { type: 'buffer' }));
    for (const kind of ['bore', 'holes', 'chart']) {
      await expect.poll(() => menu(window, 'Read it as').inputValue()).toBe(kind);
      await window.button('Import').click();
    }
    await dialog(window).waitFor({ state: 'detached' });
    expect((await window.patch()).resonator).toMatchObject({
      holes: [{ radius: 4 }],
      chart: [{ label: 'low' }, { label: 'high' }],
    });
  });

  it('plays a MIDI file’s parts, and stops, seeks, replays and loops it', async () => {
    const window = await open();
    const position = () => window.page.getByTestId('position').innerText();
    // A tick is a second.
    const note = (channel, pitch, seconds) => [
      0,
      0x90 + channel,
      pitch,
      64,
      seconds,
      0x80 + channel,
      pitch,
      0,
    ];
    const slow = [0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];
    await window.drop(
      'duet.mid',
      midiFile(1, 1, [...slow, ...note(0, 69, 60), ...note(0, 72, 60)], note(1, 57, 120)),
    );
    await window.page.getByText('playing track 1').waitFor();
    await settlesAt(window, 440, 5);
    await window.page.getByRole('slider', { name: 'Position' }).fill('300');
    await settlesAt(window, 523.25, 5);
    await expect.poll(position).toMatch(/^1:[1-5]\d \/ 2:00/);
    await menu(window, 'Part').selectOption({ label: 'Track 2' });
    await settlesAt(window, 220, 5);
    await window.button('Stop the file').click();
    await expect.poll(window.pitch).toBeNaN();
    expect(await position()).toMatch(/^1:/);
    await window.button('Replay from the start').click();
    await expect.poll(position).toMatch(/^0:0[1-9]/);

    await window.page.getByRole('slider', { name: 'Position' }).fill('498');
    await window.button('Play the file').waitFor();
    expect(await position()).toBe('0:00 / 2:00');
    await window.button('Loop').click();
    await window.page.getByRole('slider', { name: 'Position' }).fill('498');
    await window.button('Play the file').click();
    await expect.poll(position).toMatch(/^0:0[1-9]/);
    await settlesAt(window, 220, 5);
  });
});
