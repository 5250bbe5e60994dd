import { describe, expect, it } from 'vitest';
import { heldNote, presetPatch, render, withParameters } from '../../engine/index.ts';
import { inRoom, noise, wavOf } from '../support/recordings.ts';
import { noChromium, settlesAt, useWindows } from './window-suite.ts';

const OTHER = withParameters(presetPatch('clarinet'), { 'exciter.gamma': 0.55, 'output.trebleCut': 800 });
const NOTE = wavOf([inRoom(render(OTHER, { seconds: 2, events: heldNote(62) }))]);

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
  }, 360_000);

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
