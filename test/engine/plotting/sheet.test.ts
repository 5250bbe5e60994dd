import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { withResolution } from '../../../engine/formats/png.ts';
import { checkPixels, sheetSvg, stackedItems } from '../../../engine/plotting/sheet.ts';

const parsed = (svg) => new DOMParser({ onError: onErrorStopParsing }).parseFromString(svg, 'image/svg+xml');
const all = (svg, tag) => [...parsed(svg).getElementsByTagName(tag)];
const axes = { x: { label: 'x', range: [0, 10] }, y: { label: 'y', range: [1, 100], log: true } };
const sheet = (plot, title = 'Title') =>
  sheetSvg({ title, items: stackedItems([{ ...axes, ...plot }]) }, { width: 100, height: 60, dpi: 300 });

describe('a figure as SVG', () => {
  it('has its size in millimetres, and keeps any name as text', () => {
    const name = '<script>"R&D"</script> γ';
    const svg = sheet({ lines: [{ label: name, x: [0], y: [1] }], legend: true }, `${name}\0`);
    expect(parsed(svg).documentElement.getAttribute('width')).toBe('100mm');
    expect(all(svg, 'text').filter(({ textContent }) => textContent.trim() === name)).toHaveLength(2);
    expect(all(svg, 'script')).toEqual([]);
  });

  it('puts a point at its ticks, and breaks a line where it has no value', () => {
    const svg = sheet({
      lines: [{ label: '', x: [4, 5, 6, 7, 8], y: [10, 20, NaN, Infinity, 30], colour: 'q' }],
    });
    const path = all(svg, 'path')
      .find((each) => each.getAttribute('stroke') === '#0869b8')
      .getAttribute('d');
    const [x, y] = path.slice(1).split(/[ L]/).map(Number);
    const tick = (text) =>
      all(svg, 'text').findLast(
        (each) => each.textContent === text && (text === '4' || each.getAttribute('text-anchor') === 'end'),
      );
    expect(x).toBeCloseTo(Number(tick('4').getAttribute('x')), 1);
    expect(y).toBeCloseTo(Number(tick('10').getAttribute('y')) - 0.35 * 11, 1);
    expect(path.match(/[ML]/g)).toEqual(['M', 'L', 'M']);
  });

  it('holds a picture with sharp pixels', () => {
    const pixels = Uint8ClampedArray.of(255, 0, 0, 255, 0, 0, 255, 255);
    const svg = sheet({
      image: { width: 2, pixels, scale: { label: 'z', low: 0, high: 1, palette: 'viridis' } },
    });
    const { width, data } = PNG.sync.read(
      Buffer.from(all(svg, 'image')[0].getAttribute('xlink:href').split(',')[1], 'base64'),
    );
    expect([...data.subarray(2 * width - 4, 2 * width + 4)]).toEqual([...pixels]);
  });
});

describe('a figure as PNG', () => {
  it('says how large it is to be printed, and stays a valid file', () => {
    const bytes = Buffer.from(withResolution(PNG.sync.write(new PNG({ width: 3, height: 2 })), 254));
    expect(bytes.readUInt32BE(bytes.indexOf('pHYs') + 4)).toBe(10_000);
    expect(PNG.sync.read(bytes).width).toBe(3);
  });

  it('is refused if it would not fit in memory', () => {
    expect(() => checkPixels({ width: 1000, height: 1000, dpi: 1200 })).toThrow(/47244 × 47244 pixels/);
  });
});
