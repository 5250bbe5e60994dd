import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { output, rowsOf, run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';

const newFolder = scratchFolders();

describe('the violin’s commands', () => {
  it('export a body, fit it again, and set its wolves beside another’s', async () => {
    const folder = newFolder();
    await output(folder, 'export violin-measured --part body --set resonator.mute=4 -o muted.csv');
    const exported = rowsOf(readFileSync(join(folder, 'muted.csv'), 'utf8'));
    const again = rowsOf(await output(folder, 'export violin-measured --body muted.csv --part body'));
    expect(again[0]).toEqual(['frequency', 're', 'im']);
    expect(Math.hypot(...again[400].slice(1)) / Math.hypot(...exported[400].slice(1))).toBeCloseTo(1, 0.7);
    const { stdout, stderr } = await run(folder, 'wolves violin-measured --beside muted.csv');
    expect(stderr).toMatch(/violin-measured, on its G string: wolves at C♯5, 545 Hz; A4, 443 Hz\./);
    expect(new Set(rowsOf(stdout).map(([violin]) => violin))).toEqual(
      new Set(['violin', 'violin-measured', 'muted']),
    );
  }, 120_000);

  it('colour a map by its terrain, with contours', async () => {
    const folder = newFolder();
    const { stderr } = await run(
      folder,
      'map schumacher-fig11d --x exciter.force=0.5:20:16:log --y exciter.initialRatio=0:2:12 --colour terrain --contours -o t.svg',
    );
    expect(stderr).toMatch(/Terrain: unplayable 0\.\d+, smooth/);
    expect(readFileSync(join(folder, 't.svg'), 'utf8')).toMatch(/Same force at t = 0[^]*streaky \d+ %/);
  });

  it.each([
    ['schelleng clarinet', /needs a bow/],
    ['export violin --part body', /no fitted body/],
  ])('refuse %s', async (line, cause) =>
    expect(await run(newFolder(), line)).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) }),
  );

  it('say when the bow’s width cannot act', async () => {
    const { stderr } = await run(
      newFolder(),
      'show schumacher-fig5 --set exciter.contacts=8 --set exciter.width=0.005',
    );
    expect(stderr).toMatch(/bow width has no effect/);
  });
});

describe('the maker’s commands', () => {
  it('tune a pipe, and recover its length from its impedance', async () => {
    const folder = newFolder();
    writeFileSync(
      join(folder, 'pipe.ow'),
      '! unit = mm\n* Bore\n0 7\n480 7\n* Holes\nlabel position radius chimney\na 400 3.5 4\n* Chart\nlabel F3 G3\na x o\n',
    );
    await output(folder, 'optimise clarinet --bore pipe.ow --free length,positions -o tuned.json');
    const rows = JSON.parse(await output(folder, 'tuning tuned.json --json'));
    expect(rows.map(({ fingering, cents }) => [fingering, Math.abs(cents) < 2])).toEqual([
      ['F3', true],
      ['G3', true],
    ]);

    await output(folder, 'impedance tuned.json --fingering F3 -o F3.csv');
    const [header, first] = rowsOf(await output(folder, 'compare tuned.json --measured F3=F3.csv'));
    expect(Math.abs(first[header.indexOf('cents')])).toBeLessThan(1);
    const lengthOf = (json) => JSON.parse(json).resonator.profile.at(-1)[0];
    const fitted = await output(folder, 'fit clarinet --bore pipe.ow --measured F3=F3.csv --free length');
    expect(lengthOf(fitted)).toBeCloseTo(lengthOf(readFileSync(join(folder, 'tuned.json'), 'utf8')), 0);
  }, 120_000);
});
