import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { handlesFromFormula, parseFormula } from '../../../engine/curves/formula.ts';
import { curveAt } from '../../../engine/curves/spline.ts';
import { InputError } from '../../../engine/errors.ts';

describe('a formula', () => {
  it.each([
    ['0.2*(3-q)*(q+2)', 0.8],
    ['-q^2', -4],
    ['(-q)^2', 4],
    ['(-q^2)', -4],
    ['1/-q^2', -0.25],
    ['--q^2', 4],
    ['2^-q^2', 1 / 16],
    ['q^-1*6', 3],
    ['2^3^q', 512],
    ['q**3 − 1e-1', 7.9],
    ['exp(-q^2/4)', 1 / Math.E],
    ['max(-q^2, -9, -5)', -4],
    ['(-q+3)*2', 2],
    ['q < 1 ? 0 : sqrt(abs(q - 11))', 3],
    ['cos(pi*q) + log(e)', 2],
  ])('%s is %d at q = 2', (text, value) => {
    expect(parseFormula(text, 'q')(2)).toBeCloseTo(value, 12);
  });

  it.each([
    'globalThis.touched = 1',
    'process.exit(1)',
    'constructor',
    'constructor("globalThis.touched = 1")()',
    'q.constructor',
    'q["constructor"]',
    'sin.constructor("1")()',
    '__proto__',
    'toString()',
    'eval("1")',
    'this',
    '(() => 1)()',
    '`${1}`',
    '[1, 2]',
    '"text"',
    'true',
    '!q',
    'q; q',
    'q | 1',
    '2 q',
    '',
    'sin()',
    'log(q, 10)',
    '('.repeat(600),
  ])('refuses %j', (text) => {
    expect(() => parseFormula(text, 'q')).toThrow(InputError);
    expect(globalThis).not.toHaveProperty('touched');
  });

  it('gives a number or a refusal for any string of its own tokens', () => {
    const token = fc.constantFrom(
      ...'q 2 .5 e pi sin pow max ( ) ( ) , + - - * / ^ < ? : . [ ] " x'.split(' '),
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 10 }), (tokens) => {
        let value: unknown;
        try {
          value = parseFormula(tokens.join(''), 'q')(0.7);
        } catch (error) {
          return error instanceof InputError;
        }
        return typeof value === 'number';
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('becomes a few handles that follow it', () => {
    const handles = handlesFromFormula('0.1 - 0.5*tanh(2*q)', -3, 3);
    expect(handles.length).toBeLessThan(40);
    for (let q = -3; q <= 3; q += 0.013)
      expect(Math.abs(curveAt(handles, q) - (0.1 - 0.5 * Math.tanh(2 * q)))).toBeLessThan(1.1e-4);
  });

  it('says where it has no value', () => {
    expect(() => handlesFromFormula('sqrt(q)', -1, 1)).toThrow(/no finite value at q = -1/);
  });
});
