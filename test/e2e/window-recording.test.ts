import { describe, expect, it } from 'vitest';
import { unpack } from '../../engine/formats/binary.ts';
import { heldNote, presetPatch, render, withParameters } from '../../engine/index.ts';
import { inRoom, noise, wavOf } from '../support/recordings.ts';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

const OTHER = withParameters(presetPatch('clarinet'), { 'exciter.gamma': 0.55, 'output.trebleCut': 800 });
const NOTE = wavOf([inRoom(render(OTHER, { seconds: 2, events: heldNote(62) }))]);
const keyed = (key, seconds) => render(OTHER, { seconds, events: heldNote(key) });
const [D4, G4] = [293.66, 392];
const TWO_NOTES = wavOf([
  inRoom(Float32Array.from([...keyed(62, 1.5), ...new Float32Array(9600), ...keyed(67, 1)])),
]);

function watchRequests() {
  const sent = (globalThis.sent = []);
  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (bytes) {
    if (bytes.length > 500 && bytes.length < 50_000) sent.push([...bytes]);
    send.call(this, bytes);
  };
}

/** Counts the microphone's open tracks, and whatever is joined to the loudspeakers where one is heard. */
function watchMicrophone() {
  const seen = (globalThis.seen = { tracks: [], sounding: [] });
  const { mediaDevices } = navigator;
  const open = mediaDevices.getUserMedia.bind(mediaDevices);
  mediaDevices.getUserMedia = async (wanted) => {
    const stream = await open(wanted);
    seen.tracks.push(...stream.getTracks());
    return stream;
  };
  const { prototype } = globalThis.AudioNode;
  const connect = prototype.connect;
  prototype.connect = function (to, ...rest) {
    if (this instanceof globalThis.MediaStreamAudioSourceNode) seen.hearing = this.context;
    if (to === to.context?.destination) seen.sounding.push(to.context);
    return connect.call(this, to, ...rest);
  };
}

describe.skipIf(noChromium)('a recording', () => {
  const open = useWindows();

  it('is dropped, compared as a slider moves, heard in turn, fitted, and the fit undone', async () => {
    const window = await open();
    const { page } = window;
    const distance = async () => parseFloat(await window.text('distance'));
    await window.drop('mine.wav', NOTE);
    await window.button(/^Hear the model/).waitFor();
    await page.keyboard.press('c');
    await settlesAt(window, 293.66, 10);
    await expect.poll(distance).toBeGreaterThan(5);
    const first = await distance();
    await page.locator('summary', { hasText: 'Notes and sound' }).click();
    await window.type('Microphone: treble cut, as a number', 1200);
    await expect.poll(distance).toBeLessThan(first - 2);
    await page.keyboard.press('c');
    await window.button(/^Hear the model/).waitFor();
    await page.keyboard.press('c');
    await window.button(/^Hear the recording/).waitFor();

    const before = await window.patch();
    await window.button('Fit').click();
    await window.button('Cancel').click();
    await window.button('Fit').waitFor();
    expect(await window.patch()).toEqual(before);

    await window.button('Fit').click();
    await page.getByText(/^Best so far: /).waitFor();
    await page.getByText(/one solution among several/).waitFor({ timeout: 240_000 });
    await settlesAt(window, 293.66, 5);
    await expect.poll(distance).toBeLessThan(2);
    await page.keyboard.press('ControlOrMeta+z');
    expect(await window.patch()).toEqual(before);
    await expect.poll(distance).toBeGreaterThan(2);
    await settlesAt(window, D4, 10);
    await page.getByText(/^For D4 the player/).waitFor();
    // The fitted patch is heard as it stands, with no key.
    await page.keyboard.press('ControlOrMeta+Shift+z');
    await expect.poll(distance).toBeLessThan(2);
    await page.getByText(/^For D4 the player/).waitFor({ state: 'hidden' });
  }, 360_000);

  it('takes the model with it from note to note, until the user plays another', async () => {
    const window = await open();
    const { page } = window;
    const says = (words) => expect.poll(() => window.text('distance')).toMatch(words);
    const choose = (index) =>
      page.getByRole('combobox', { name: 'Note', exact: true }).selectOption({ index });
    const isAt = async (hz) => (await settlesAt(window, hz, 10), says(/dB apart/));
    await window.drop('two.wav', TWO_NOTES);
    await says(/Press C/);
    await page.keyboard.press('c');
    await isAt(D4);
    await choose(1);
    await isAt(G4);
    const name = 'Level of the recording. Drag over it to choose a stretch.';
    await window.dragThrough([
      await window.placeOf(name, [1.3, -30]),
      await window.placeOf(name, [0.6, -30]),
    ]);
    await isAt(D4);

    // While the recording is heard, the distance is not passed off as that of a changed patch.
    await page.keyboard.press('c');
    await window.button(/^Hear the model/).waitFor();
    await says(/dB apart/);
    await window.dragBy(page.getByRole('slider', { name: /^Blowing/ }).first(), 10, 0);
    await says(/Press C/);
    await choose(1);
    await page.keyboard.press('c');
    await isAt(G4);
    await window.open('flute');
    await isAt(G4);

    await page.keyboard.press('Shift+Space');
    await says(/Press C/);
    await choose(0);
    await page.keyboard.press('c');
    await isAt(D4);
    await window.button('Close the recordings').click();
    await page.getByText(/^For D4 the player/).waitFor({ state: 'hidden' });
  });

  it('is opened from the patch menu, fits a small window, and is fitted with the options given', async () => {
    const window = await open({ size: [1024, 640], before: watchRequests });
    const { page } = window;
    await window.drop('voice', Buffer.from('caff\0\x01\0\0desc'));
    await page.getByText(/^voice: This is a Core Audio .* can be WAV/).waitFor();
    await window.button(/^Patch: /).click();
    const entry = window.button('Open a sound file…');
    expect((await window.boxOf(entry)).y).toBeLessThan(300);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), entry.click()]);
    await chooser.setFiles({
      name: `${'a long name '.repeat(9)}.wav`,
      mimeType: 'audio/wav',
      buffer: Buffer.from(TWO_NOTES),
    });
    const panel = page.getByRole('region', { name: 'Recording', exact: true });
    async function expectSingleRows() {
      for (const row of await panel.locator('header, .body > div.row').all())
        expect((await window.boxOf(row)).height).toBeLessThan(34);
    }
    expect(await panel.innerText()).toMatch(/From\s+s\s+To\s+s/);
    await expectSingleRows();

    const options = window.button(/^What the fit may change/);
    await options.click();
    await page.getByRole('checkbox', { name: 'The curve F(q)' }).check();
    const sheet = await window.boxOf(page.locator(':popover-open'));
    expect(sheet.y + sheet.height).toBeLessThan((await window.boxOf(options)).y);
    await window.type('Seed', 1.5);
    await page.getByText(/^Seed must be a whole number/).waitFor();
    await window.type('Seed', 7);
    expect(await options.innerText()).toBe('Options (1)');
    await window.button('Fit').click();
    await page.getByText(/^Best so far: /).waitFor({ timeout: 60_000 });
    await expectSingleRows();
    const requests = (await page.evaluate(() => globalThis.sent)).map((bytes) =>
      unpack(Uint8Array.from(bytes)),
    );
    expect(requests.find(({ name }) => name === 'fitRecording').args).toMatchObject({
      seed: 7,
      free: ['curve'],
    });
    // The focus has passed from Fit to Cancel.
    await page.keyboard.press('Enter');
    await window.button('Fit').waitFor();
    expect(await window.button(/^Patch: /).innerText()).toBe('clarinet');
  });

  it('that is noise is refused, and a stretch can be chosen in one that is not', async () => {
    const window = await open();
    await window.drop('hiss.wav', wavOf([noise(1, 0.1)]));
    await window.page.getByText(/hiss\.wav.*is noise, with no pitch/).waitFor();
    await window.drop('mine.wav', NOTE);
    const name = 'Level of the recording. Drag over it to choose a stretch.';
    await window.dragThrough([
      await window.placeOf(name, [1.2, -30]),
      await window.placeOf(name, [1.8, -30]),
    ]);
    const from = window.page.getByRole('textbox', { name: 'From (s)' });
    await expect.poll(async () => Number(await from.inputValue())).toBeCloseTo(1.2, 1);
    await window.type('To (s)', 1.25);
    await window.page.getByText(/The stretch is too short/).waitFor();
  });

  it('is taken from the microphone only on request, and never joined to the loudspeakers', async () => {
    const window = await open({ before: watchMicrophone });
    const { page } = window;
    const states = () => page.evaluate(() => globalThis.seen.tracks.map(({ readyState }) => readyState));
    await window.button('Compare with a recording').click();
    expect(await states()).toEqual([]);
    await window.button('Record from the microphone').click();
    await expect.poll(() => window.button('Stop the microphone').innerText()).toMatch(/[1-9] s/);
    expect(await states()).toEqual(['live']);
    await window.button('Stop the microphone').click();
    // Chromium's stand-in for a microphone only beeps.
    await page.getByText(/^Microphone: The recording /).waitFor();
    expect(await states()).toEqual(['ended']);
    const joined = ({ hearing, sounding } = globalThis.seen) => hearing && sounding.includes(hearing);
    expect(await page.evaluate(joined)).toBe(false);
  });
});
