import { describe, expect, it } from 'vitest';
import { checkPlan, computeMap } from '../../../engine/analysis/maps/map.ts';
import { transientPlan } from '../../../engine/analysis/maps/studies.ts';
import { traceBranch } from '../../../engine/analysis/steady/branch.ts';
import { balance } from '../../../engine/analysis/steady/solve.ts';
import { applyChanges } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { readMidiFile } from '../../../engine/formats/midi/file.ts';
import { parseJson } from '../../../engine/formats/text.ts';
import { importBore, importChart, importHoles } from '../../../engine/importing/bore-imports.ts';
import { importImpedance } from '../../../engine/importing/impedance-imports.ts';
import { importCurve, importReflection } from '../../../engine/importing/imports.ts';

const [loop, bore, violin] = ['mcintyre-fig5b', 'saxophone', 'violin'].map(presetPatch);
const points = (count: number) => Array.from({ length: count }, (_, i) => [i / 100_000, 0.007]);
const rows = (count: number, suffix = '') =>
  Buffer.from(
    points(count)
      .map((row) => row.join(' '))
      .join('\n') + suffix,
  );

function expectRefusal(attempt: () => unknown, limit: RegExp) {
  expect(attempt).toThrow(
    expect.objectContaining({ constructor: InputError, message: expect.stringMatching(limit) as string }),
  );
}

describe('each limit is refused by name', () => {
  it('a file of over 50 MB, before any of it is read', () => {
    const huge = new Uint8Array(50_000_001);
    for (const read of [importCurve, importReflection, importImpedance])
      expectRefusal(() => read(loop, huge), /limit of 50 MB/);
    for (const read of [importBore, importHoles, importChart])
      expectRefusal(() => read(bore, huge), /limit of 50 MB/);
    for (const read of [readMidiFile, parseJson]) expectRefusal(() => read(huge), /limit of 50 MB/);
  });

  it('a file under 50 MB that holds millions of rows, empty lines or zeros', () => {
    for (const read of [importCurve, importBore]) {
      expectRefusal(() => read(loop, Buffer.alloc(12_000_000, '0 1\n')), /limit of 100,000 rows/);
      expectRefusal(
        () => read(loop, Buffer.from(`${'\n'.repeat(3_000_000)}0 1`)),
        /limit of 2,000,000 lines/,
      );
      expectRefusal(() => read(loop, Buffer.alloc(12_000_000)), /not a text file/);
    }
  });

  it('a curve or bore of over 100,000 points', () => {
    const count = 100_001;
    for (const read of [importCurve, importBore])
      expectRefusal(() => read(loop, rows(count)), /limit of 100,000/);
    expectRefusal(
      () => importBore(loop, rows(count, `\n${(count - 1) / 100_000} 4 0.007 0.008 cone`)),
      /limit of 100,000/,
    );
    expectRefusal(
      () => applyChanges(loop, [{ path: 'exciter.curve', value: points(count) }]),
      /limit of 100,000/,
    );
  });

  it('a reflection function of over 2 s, imported, drawn or stretched', () => {
    expectRefusal(() => importReflection(loop, Buffer.from('t (s),r\n0,0\n2.01,-1')), /limit of 2 s/);
    const late = { pulses: [{ time: 700, width: 0, area: -1 }] };
    const drawn = applyChanges(loop, [{ path: 'resonator.shape', value: late }]);
    expectRefusal(() => applyChanges(drawn, [{ path: 'resonator.roundTrip', value: 140 }]), /limit of 2 s/);
    const ringing = { resonances: [{ time: 0, height: 1, period: 1, decay: 1e5 }] };
    expectRefusal(() => applyChanges(loop, [{ path: 'resonator.shape', value: ringing }]), /limit of 2 s/);
    expectRefusal(() => importReflection(violin, Buffer.from('t (s),r\n0,0\n2.01,-1')), /limit of 2 s/);
  });

  it('over 4,096 harmonics', () => {
    expectRefusal(() => balance(loop, { harmonics: 4097 }), /limit of 4,096/);
    expectRefusal(
      () => traceBranch({ patch: loop, name: 'exciter.p', from: 2, to: 3, harmonics: 1e9 }),
      /limit of 4,096/,
    );
  });

  it('over 4 million map pixels', () => {
    expectRefusal(() => computeMap(transientPlan('schumacher-fig5', 2001, 2000)), /limit of 4,000,000/);
    expectRefusal(() => computeMap(transientPlan('schumacher-fig5', 1e9, 1e9)), /limit of 4,000,000/);
  });
});

describe('what is just within a limit is taken', () => {
  it('100,000 points, 2 s and 4 million pixels', () => {
    expect(importCurve(loop, rows(100_000)).notes.join()).toMatch(/at 100000 points/);
    expect(importBore(loop, rows(100_000)).notes.join()).toMatch(/1000 mm long/);
    expect(importReflection(loop, Buffer.from('t (s),r\n0,0\n2,-1')).notes.join()).toMatch(/area is -1/);
    expect(checkPlan(transientPlan('schumacher-fig5', 2000, 2000)).x.count).toBe(2000);
  });
});
