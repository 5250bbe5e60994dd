import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cents, extent, mean, rms, spaced, sum } from '../../../engine/dsp/math.ts';
import { component } from '../../../engine/dsp/pitch.ts';
import { asPlayed } from '../../../engine/editing/as-played.ts';
import { remarksOn } from '../../../engine/editing/remarks.ts';
import { responseOf } from '../../../engine/elements/taps.ts';
import {
  applyChanges,
  measurePitch,
  presetPatch,
  simulate,
  stepRate,
  verdictOf,
  withParameters,
} from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { bodyAdmittance, meanAdmittance, modalAdmittance } from '../../../engine/parts/fiddle/body.ts';
import { openPitch, stringFor, waveImpedance } from '../../../engine/parts/fiddle/stopping.ts';
import { transverseTaps } from '../../../engine/parts/string/reflections.ts';
import { record } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { largestDifference } from '../../support/differences.ts';

const violin = (values = {}) =>
  withParameters(presetPatch('violin-measured'), { 'player.noise': 0, ...values });
const RATE = stepRate(violin());
/** Only the body takes anything from the string. */
const LOSSLESS = {
  'resonator.cutoff': 100_000,
  'resonator.fingerLoss': 0,
  'player.release': 0,
  ...Object.fromEntries([0, 1, 2, 3].map((i) => [`resonator.strings.${i}.quality`, 100_000])),
};

function bowedAndLifted(patch, seconds) {
  const simulation = new Simulation(patch);
  const bowed = record(simulation, 0.3 * RATE);
  simulation.handle({ type: 'gate', on: false });
  const free = record(simulation, seconds * RATE);
  simulation.dispose();
  return { bowed, free };
}

describe('strings on a body', () => {
  it.each([
    [196, 1],
    [196, 3],
    [293.66, 2],
    [330, 1],
    [494, 1],
    [700, 3],
  ])('at %d Hz, partial %d dies away as the admittance says', (pitch, n) => {
    const patch = violin({ ...LOSSLESS, 'resonator.pitch': pitch });
    const { frequency } = instrumentOf(patch).freeModes(patch, 'transverse', n)[n - 1];
    const z = waveImpedance(stringFor(patch.resonator, pitch));
    const predicted = 2 * pitch * z * modalAdmittance(patch.resonator.modes, frequency).re;
    const { qo } = bowedAndLifted(patch, 0.5).free;
    const level = (at) => component(qo.subarray(at * RATE, (at + 0.1) * RATE), frequency / RATE).magnitude;
    expect(Math.abs(Math.log(level(0.15) / level(0.35)) / 0.2 / predicted - 1)).toBeLessThan(0.1);
  });

  it('never gains energy from a random body', () => {
    const logarithmic = (low, high) =>
      fc
        .double({ min: Math.log(low), max: Math.log(high), noNaN: true })
        .map((x) => Math.min(high, Math.max(low, Math.exp(x))));
    const mode = fc.record({
      frequency: logarithmic(20, 20_000),
      quality: logarithmic(0.1, 500),
      height: logarithmic(1e-4, 10),
    });
    const clamped = fc.constantFrom(0, 3, 25);
    fc.assert(
      fc.property(
        fc.array(mode, { minLength: 1, maxLength: 30 }),
        logarithmic(196, 2000),
        clamped,
        clamped,
        (modes, pitch, mute, eliminator) => {
          const values = {
            ...LOSSLESS,
            'resonator.pitch': pitch,
            'resonator.mute': mute,
            'resonator.eliminator': eliminator,
          };
          const { bowed, free } = bowedAndLifted(
            applyChanges(violin(values), [{ path: 'resonator.modes', value: modes }]),
            1,
          );
          let [work, least, atLift] = [0, 0, 0];
          for (const { bridge, bridgeVelocity } of [bowed, free]) {
            atLift = work;
            bridge.forEach((force, i) => (least = Math.min(least, (work += force * bridgeVelocity[i]))));
          }
          // The body gives back no more than it has taken, and takes no more than the string held.
          expect(least).toBeGreaterThan(-1e-9 * atLift);
          expect(rms(free.qo.subarray(0.8 * RATE))).toBeLessThan(1.02 * rms(free.qo.subarray(0, 0.2 * RATE)));
        },
      ),
      { seed: 19, numRuns: 30 },
    );
  });

  it('has the pitches, impedances and stiffness of its four strings', () => {
    const { resonator } = violin();
    expect(resonator.strings.map((string) => Math.round(openPitch(string)))).toEqual([196, 294, 440, 659]);
    expect([196, 280, 293.66, 430, 600, 1000].map((hz) => stringFor(resonator, hz).label).join('')).toBe(
      'GGDAAE',
    );
    expect(stringFor({ ...resonator, string: 'fourth' }, 600).label).toBe('G');
    const rigid = applyChanges(violin({ 'resonator.pitch': 659.26, 'resonator.cutoff': 100_000 }), [
      { path: 'resonator.modes', value: [] },
    ]);
    const partials = instrumentOf(rigid).freeModes(rigid, 'transverse', 8);
    const stretched = (n) => Math.sqrt(1 + 4.7e-5 * n * n);
    expect(
      cents(partials[7].frequency, 8 * partials[0].frequency) / cents(stretched(8), stretched(1)),
    ).toBeCloseTo(1, 0.6);
  });

  it('takes a mute as a mass on the bridge, and an eliminator off its tallest peak', () => {
    const body = (values) => bodyAdmittance(violin(values).resonator);
    const added = body({ 'resonator.mute': 5 })(1000);
    const own = body({})(1000);
    const impedance = (y) => -y.im / y.magnitude ** 2;
    expect((impedance(added) - impedance(own)) / (2 * Math.PI * 1000)).toBeCloseTo(0.005, 4);
    expect(body({ 'resonator.eliminator': 3 })(544).magnitude).toBeLessThan(body({})(544).magnitude / 3);
  });

  it('keeps a drawn bridge resonance where it is, an octave up', () => {
    const plain = presetPatch('violin');
    const period = plain.rate / 500 / plain.resonator.period;
    const shape = {
      pulses: [{ time: 0, width: 0, area: -0.98 }],
      resonances: [{ time: 0, height: 0.02, period, decay: 5 * period }],
    };
    const patch = applyChanges(plain, [{ path: 'resonator.bridgeShape', value: shape }]);
    const dipOf = (each, steps) => {
      const taps = transverseTaps(each.resonator, instrumentOf(each).parts.port(each), 'bridge', steps);
      const band = spaced(300, 1200, 181);
      const gains = band.map((hz) => responseOf(taps, hz / plain.rate).magnitude);
      return band[gains.indexOf(Math.min(...gains))];
    };
    expect([
      dipOf(patch, 436),
      dipOf(patch, 218),
      dipOf(asPlayed(patch, { stretch: 0.5, fingering: -1 }), 218),
    ]).toEqual([500, 500, 500]);
  });
});

describe('the blend of directions', () => {
  const { modes } = violin().resonator;

  it('uses the mean of the conductance', () => {
    const sharp = modes.slice(0, -3).map((mode) => ({ ...mode, quality: 10 * mode.quality }));
    const highest = sharp.at(-1).frequency;
    const area = 0.1 * sum(spaced(0.05, 40_000, 400_000).map((hz) => modalAdmittance(sharp, hz).re));
    expect((meanAdmittance(sharp) * highest) / area).toBeCloseTo(1, 2);
  });

  it('takes the sound from the bridge’s velocity to its force, and leaves the motion alone', () => {
    const [none, all] = [0, 1].map((blend) => simulate(violin({ 'resonator.blend': blend }), 0.2 * RATE));
    expect(all.q).toEqual(none.q);
    expect(none.out).toEqual(none.bridgeVelocity);
    const admittance = meanAdmittance(modes);
    expect(
      largestDifference(
        all.out,
        all.bridge.map((force) => admittance * force),
      ),
    ).toBeLessThan(1e-15);
  });

  it('is 0 in a state that was stored without it', () => {
    const patch = violin({ 'resonator.blend': 0 });
    const [played, restored] = [new Simulation(patch), new Simulation(patch)];
    record(played, 0.3 * RATE);
    const state = played.capture();
    Object.assign(state.parts.resonator, { version: 1, heardVelocity: undefined, heardForce: undefined });
    restored.restore(state);
    expect(record(restored, 2000).out).toEqual(record(played, 2000).out);
  });
});

describe('thermal friction', () => {
  const settled = (values) => {
    const patch = violin(values);
    return { rate: stepRate(patch), ...simulate(patch, 0.2 * stepRate(patch), 0.8 * stepRate(patch)) };
  };

  it('converges with oversampling', () => {
    const [coarse, fine, finest] = [1, 2, 4].map((oversampling) => {
      const { rate, qo, temperature } = settled({ oversampling });
      return { pitch: measurePitch(qo, rate), level: rms(qo), hottest: extent(temperature)[1] };
    });
    // Friction answers the temperature a step late, so the error is of the first order: ¾ of it, and then ¼.
    expect(Math.abs(cents(coarse.pitch, finest.pitch))).toBeLessThan(2);
    expect(cents(fine.pitch, finest.pitch) / cents(coarse.pitch, finest.pitch)).toBeCloseTo(1 / 3, 0.5);
    expect(coarse.level / finest.level).toBeCloseTo(1, 2);
    expect(Math.abs(coarse.hottest / finest.hottest - 1)).toBeLessThan(0.02);
    expect(Math.abs(fine.hottest - finest.hottest)).toBeLessThan(Math.abs(coarse.hottest - finest.hottest));
  });

  it('carries off the heat that its friction makes', () => {
    const { force, convection, conduction, hairWidth, shear } = violin().exciter;
    const { rate, f, slipSpeed, temperature } = settled({});
    const made = mean(f.map((each, i) => Math.abs(each * slipSpeed[i])));
    const speed = (i) =>
      Math.abs(slipSpeed[i]) + 1e-6 * shear * rate * Math.abs(f[i] - f[Math.max(0, i - 1)]);
    const lost = mean(
      temperature.map(
        (rise, i) =>
          force * rise * (convection * Math.sqrt((speed(i) * hairWidth) / 1000 / force) + conduction / 1000),
      ),
    );
    expect(lost / made).toBeCloseTo(1, 2);
  });

  it('traces a loop: the force is greater as a slip gathers speed than as it ends', () => {
    const { f, slipSpeed } = settled({});
    const half = extent(slipSpeed)[1] / 2;
    const at = (rising) =>
      mean(f.filter((_, i) => i > 0 && slipSpeed[i] > half === rising && slipSpeed[i - 1] > half !== rising));
    expect(at(true)).toBeGreaterThan(1.1 * at(false));
  });

  it('is brighter under a heavier bow', () => {
    const [light, heavy] = [0.3, 1.2].map((force) => verdictOf(violin({ 'exciter.force': force }), 200));
    expect([light.regime, heavy.regime]).toEqual(['Helmholtz', 'Helmholtz']);
    expect(heavy.brightness).toBeGreaterThan(1.1 * light.brightness);
  });
});

describe('the width of the bow', () => {
  const wide = (width, oversampling) =>
    withParameters(presetPatch('schumacher-fig5'), {
      'exciter.contacts': 8,
      'exciter.width': width,
      oversampling,
    });

  it('says why it has no effect, and the remedy gives it one', () => {
    expect(remarksOn(wide(0.08, 1))).toEqual([
      expect.stringMatching(/no effect.*spans 0\.1 of the string, not 0\.08.*oversampling of 2\.$/),
    ]);
    expect(remarksOn(wide(0.005, 1))[0]).toMatch(/Use fewer points\.$/);
    expect(remarksOn(wide(0.08, 2))).toEqual([]);
    expect(simulate(wide(0.08, 2), 4000).q).not.toEqual(simulate(wide(0.06, 2), 4000).q);
  });
});
