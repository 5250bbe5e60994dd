import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../../engine/editing/presets.ts';
import { disputed, outcomeOf, paper, ranked, tally, theory } from '../../../engine/figures/evidence.ts';
import { between, near, nearPercent, over, under } from '../../../engine/figures/figure.ts';
import { figureOf, FIGURES } from '../../../engine/figures/index.ts';

describe.each(FIGURES)('$preset', (figure) => {
  it('passes each of its checks', () => {
    const checks = figure.checks();
    expect(checks.length).toBeGreaterThan(0);
    for (const { quantity, computed, expected, passed } of checks)
      expect.soft(passed, `${quantity} is ${computed}, and should be ${expected}`).toBe(true);
    expect(checks).toEqual(ranked(checks));
    // A paper's words stand only beside a row that tests them.
    for (const { quantity, published, evidence, differs } of checks.filter(
      (check) => check.evidence !== 'theory',
    ))
      expect.soft(published !== '', quantity).toBe(evidence === 'paper' || differs);
  });

  // The six maps of Fig 11 are drawn by one function, and each takes seconds.
  if (/^schumacher-fig11[b-f]$/.test(figure.preset)) return;
  it('plots finite lines or a whole picture, on labelled axes', () => {
    const panels = figure.plot();
    expect(panels.length).toBeGreaterThan(0);
    for (const { x, y, lines = [], image } of panels) {
      expect(x.label && y.label).toBeTruthy();
      expect(lines.length > 0 || image).toBeTruthy();
      if (image) expect(image.pixels.length % (4 * image.width)).toBe(0);
      for (const line of lines) {
        expect(line.x.length, line.label).toBeGreaterThan(1);
        expect(line.y.length, line.label).toBe(line.x.length);
        expect(Array.from(line.y).every(Number.isFinite), line.label).toBe(true);
      }
    }
  });
});

describe('the gallery', () => {
  it('has one figure for each preset that is not a playable instrument', () => {
    const presetOf = (wanted) => PRESETS.find(({ name }) => name === wanted)!;
    const presets = PRESETS.filter(({ playable }) => !playable).map(({ name }) => name);
    const shown = FIGURES.map(({ preset }) => presetOf(preset));
    expect(
      shown
        .filter(({ playable }) => !playable)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(presets.sort());
  });

  it('says so when a preset is not a figure', () => {
    expect(() => figureOf('clarinet')).toThrow(/"clarinet" is not a figure preset/);
  });

  it('fails a check that is out of tolerance, or that has no value', () => {
    const passes = (value: number) =>
      [near('', value, 10, 0.5), nearPercent('', value, 10, 5), between('', value, 9.5, 10.5)].map(
        ({ passed }) => passed,
      );
    expect(passes(10.4)).toEqual([true, true, true]);
    for (const value of [9.4, 10.6, NaN]) expect(passes(value)).toEqual([false, false, false]);
    expect([under('', NaN, 1).passed, over('', NaN, 1).passed]).toEqual([false, false]);
  });
});

describe('evidence', () => {
  const [good, bad] = [10, 11].map((value) => near('', value, 10, 0.5));

  it('says "agrees" only of a paper or a theory, and never where we differ', () => {
    const checks = [
      good,
      theory(good),
      paper('10', good),
      disputed('12', false, good),
      paper('10', bad),
      disputed('12', false, bad),
    ];
    expect(checks.map(outcomeOf)).toEqual(['unchanged', 'agrees', 'agrees', 'differs', 'fails', 'fails']);
    expect(checks.map(({ differs }) => differs)).toEqual([false, false, false, true, true, true]);
  });

  it('leads with the paper, and counts each kind apart', () => {
    const checks = [good, bad, theory(good), paper('10', good), disputed('12', false, good)];
    expect(ranked(checks)).toEqual([4, 3, 2, 0, 1].map((i) => checks[i]));
    expect(tally(checks).map(({ text }) => text)).toEqual([
      expect.stringMatching(/agree with 1 and differ from 1 /),
      expect.stringMatching(/^1 of 1 /),
      'none',
      expect.stringMatching(/^2 of 3 .*counting 1 of the differences/),
    ]);
  });
});
