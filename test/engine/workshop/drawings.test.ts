import { describe, expect, test } from 'vitest';
import * as imports from '../../../engine/importing/bore-imports.ts';
import * as library from '../../../engine/index.ts';
import { chalumeau, text } from '../../support/workshop.ts';

const { withParameters } = library;

describe('for the bench', () => {
  const patch = { ...chalumeau(), name: '<b> & "c"' };

  test('the drawing is in millimetres, with each hole at its place and its size', () => {
    const svg = library.blueprint(withParameters(patch, { 'resonator.stretch': 1.5 }), 'in');
    const [, width, box] = /width="([\d.]+)mm".*viewBox="\S+ \S+ (\S+)/.exec(svg);
    expect(width).toBe(box);
    expect(
      [...svg.matchAll(/<circle cx="(\S+)" cy="\S+" r="(\S+)"/g)].map(([, x, r]) => [x / 1.5, Number(r)]),
    ).toEqual(patch.resonator.holes.map(({ position }) => [position, 3.5]));
    expect(svg).toContain('&#60;b&#62; &#38; &#34;c&#34;: 28.3465 in long');
  });

  test.each(['mm', 'in'])('the table in %s reads back as the same holes', (unit) => {
    const { holes } = imports.importHoles(patch, text(library.holeTable(patch, unit))).patch.resonator;
    holes.forEach(({ position, radius }, i) =>
      expect([position - patch.resonator.holes[i].position, radius]).toEqual([
        expect.closeTo(0, 2),
        expect.closeTo(3.5, 2),
      ]),
    );
  });
});
