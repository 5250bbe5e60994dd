import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { measurePitch } from '../../engine/dsp/pitch.ts';
import { peak, rms } from '../../engine/dsp/math.ts';
import { lacks } from '../support/needs.ts';
import { CARD_RATE, PULSEAUDIO, startSoundCard, type SoundCard } from '../support/sound-card.ts';
import { centsApart, noChromium, settlesAt, steadyPitch, useWindows } from './window-suite.ts';

/** Stands where a keyboard would be plugged in. Everything behind Web MIDI is real. */
function midiPort() {
  const input = { name: 'Test keys', state: 'connected', onmidimessage: null };
  const access = { inputs: new Map(), onstatechange: null };
  Object.assign(navigator, { requestMIDIAccess: async () => access });
  Object.assign(window, {
    plug() {
      access.inputs.set('keys', input);
      access.onstatechange();
    },
    midi: (data) => input.onmidimessage({ data: Uint8Array.from(data) }),
  });
}

describe.skipIf(noChromium || lacks('PulseAudio', PULSEAUDIO))('the window, heard through PortAudio', () => {
  const open = useWindows();
  let card: SoundCard;
  beforeAll(async () => void (card = await startSoundCard()));
  afterAll(() => card.stop());

  const hears = (hz: number) =>
    expect.poll(async () => centsApart(measurePitch(await card.capture(0.2), CARD_RATE), hz)).toBeLessThan(3);
  const loudness = async () => rms(await card.capture(0.2));

  it('opens silent, plays the pitch that it shows, and follows the pressure slider', async () => {
    const window = await open({ env: card.env });
    await window.button('Output: Default output').waitFor();
    expect(peak(await card.capture(0.3))).toBe(0);

    await window.page.keyboard.press('Space');
    await hears(await steadyPitch(window));
    const [soft, softTrace] = [await loudness(), peak(await window.column('Signals', 'q'))];
    await window.dragBy(window.page.getByRole('slider', { name: 'Blowing pressure' }), 50, 0);
    await expect.poll(loudness).toBeGreaterThan(1.2 * soft);
    expect(peak(await window.column('Signals', 'q'))).toBeGreaterThan(1.2 * softTrace);

    await window.page.keyboard.press('Space');
    await expect.poll(loudness).toBeLessThan(1e-4);
  });

  it('plays MIDI from a keyboard that is plugged in later, and learns a controller', async () => {
    const window = await open({ env: card.env, before: midiPort });
    const send = (...bytes: number[]) => window.page.evaluate((data) => globalThis.midi(data), bytes);
    await window.page.evaluate(() => globalThis.plug());
    await window.page.getByText('Test keys is connected.').waitFor();

    await send(0x90, 69, 64);
    await hears(440);
    await send(0x90, 62, 64);
    await hears(293.66);
    await send(0x80, 62, 0);
    await hears(440);
    await send(0xe0, 0x7f, 0x7f);
    await hears(493.88);
    await send(0x80, 69, 0);
    await expect.poll(loudness).toBeLessThan(1e-3);
    await send(0x90, 20, 64);
    await window.page.getByText('outside the range').waitFor();

    await window.page.getByText('Reed opening ζ').click({ button: 'right' });
    await send(0xb0, 21, 127);
    await window.page.getByText('CC 21').waitFor();
    expect((await window.patch()).exciter.zeta).toBeGreaterThan(0.7);
  });
});

describe.skipIf(noChromium)('the window without a sound device', () => {
  const open = useWindows();

  /** Listens in on whatever the page connects to its speakers. */
  function tap() {
    const connect = AudioNode.prototype.connect;
    AudioNode.prototype.connect = function (destination) {
      globalThis.analyser = new AnalyserNode(this.context, { fftSize: 8192 });
      connect.call(this, globalThis.analyser);
      return connect.call(this, destination);
    };
  }

  it('plays through its AudioWorklet, and says so', async () => {
    const window = await open({ before: tap });
    await window.page.keyboard.press('Space');
    await window.button('Output: Window audio').waitFor();
    const shown = await steadyPitch(window);
    const heard = async () => {
      const samples = await window.page.evaluate(() => {
        const samples = new Float32Array(8192);
        globalThis.analyser?.getFloatTimeDomainData(samples);
        return [...samples];
      });
      return centsApart(measurePitch(Float32Array.from(samples), 48_000), shown);
    };
    await expect.poll(heard).toBeLessThan(3);
  });

  it('plays the computer’s keys and the keys on the screen', async () => {
    const window = await open();
    await window.page.keyboard.down('h');
    await settlesAt(window, 440, 3);
    await window.page.keyboard.up('h');
    await window.button('E5').hover();
    await window.page.mouse.down();
    await settlesAt(window, 659.26, 8);
    await window.page.keyboard.press('Escape');
    await expect.poll(() => window.text('regime')).toBe('silent');
  });
});
