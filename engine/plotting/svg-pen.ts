// A pen that writes SVG, with its text as text.
import { encode } from 'fast-png';
import type { Gradient, Pen, Pixels } from './pen.ts';

const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Far outside the page, where a pole of an impedance may lie, some viewers draw nothing at all. */
const FARTHEST = 1e5;
const place = (value: number): number =>
  Math.round(100 * Math.max(-FARTHEST, Math.min(FARTHEST, value))) / 100;

const ANCHORS: Partial<Record<string, string>> = { center: 'middle', right: 'end' };
/** Not every program knows a text's baseline by name, so it is lowered by this share of its size. */
const MIDDLE = 0.35;
/** Along each side of a picture. */
const LEAST_PIXELS = 600;

class SvgGradient implements Gradient {
  stops = '';

  constructor(readonly line: string) {}

  addColorStop(offset: number, colour: string): void {
    this.stops += `<stop offset="${offset}" stop-color="${colour}"/>`;
  }
}

export class SvgPen implements Pen {
  fillStyle: string | object = '#000';
  strokeStyle: string | object = '#000';
  lineWidth = 1;
  lineJoin = 'round';
  globalAlpha = 1;
  font = '10px sans-serif';
  textAlign = 'left';
  textBaseline = 'middle';
  #dashes: number[] = [];
  #path: string[] = [];
  #last = '';
  #ids = 0;
  readonly #elements: string[] = [];
  /** For each `save`, the groups that have been opened since, and the style to go back to. */
  readonly #saved: { groups: number; style: object }[] = [{ groups: 0, style: {} }];

  constructor(readonly colourOf: (token: string) => string) {}

  get elements(): string {
    return this.#elements.join('\n');
  }

  save(): void {
    this.#saved.push({ groups: 0, style: { ...this } });
  }

  restore(): void {
    const { groups = 0, style = {} } = this.#saved.pop() ?? {};
    this.#elements.push('</g>'.repeat(groups));
    Object.assign(this, style);
  }

  translate(x: number, y: number): void {
    this.#open(`transform="translate(${x} ${y})"`);
  }

  scale(x: number, y: number): void {
    this.#open(`transform="scale(${x} ${y})"`);
  }

  rotate(radians: number): void {
    this.#open(`transform="rotate(${(180 * radians) / Math.PI})"`);
  }

  beginPath(): void {
    this.#path = [];
  }

  moveTo(x: number, y: number): void {
    this.#path.push(`M${(this.#last = `${place(x)} ${place(y)}`)}`);
  }

  lineTo(x: number, y: number): void {
    const point = `${place(x)} ${place(y)}`;
    if (this.#path.length === 0) this.moveTo(x, y);
    else if (point !== this.#last) this.#path.push(`L${(this.#last = point)}`);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.#path.push(`M${place(x)} ${place(y)}h${place(width)}v${place(height)}h${place(-width)}z`);
  }

  arc(x: number, y: number, radius: number): void {
    const half = (way: number): string => `a${radius} ${radius} 0 1 1 ${2 * way * radius} 0`;
    this.#path.push(`M${place(x + radius)} ${place(y)}${half(-1)}${half(1)}z`);
  }

  setLineDash(dashes: number[]): void {
    this.#dashes = dashes;
  }

  fill(): void {
    this.#draw(`fill="${this.#paint(this.fillStyle)}"`);
  }

  stroke(): void {
    const dashes = this.#dashes.length > 0 ? ` stroke-dasharray="${this.#dashes.join(' ')}"` : '';
    this.#draw(
      `fill="none" stroke="${this.#paint(this.strokeStyle)}" stroke-width="${this.lineWidth}" stroke-linejoin="${this.lineJoin}"${dashes}`,
    );
  }

  clip(): void {
    this.#elements.push(`<clipPath id="c${++this.#ids}"><path d="${this.#path.join('')}"/></clipPath>`);
    this.#open(`clip-path="url(#c${this.#ids})"`);
  }

  fillText(text: string, x: number, y: number): void {
    const size = parseFloat(this.font);
    const anchor = ANCHORS[this.textAlign] ? ` text-anchor="${ANCHORS[this.textAlign]}"` : '';
    if (text && Number.isFinite(x + y))
      this.#elements.push(
        `<text x="${place(x)}" y="${place(y + MIDDLE * size)}" font-size="${size}" fill="${this.#paint(this.fillStyle)}"${anchor}>${escaped(text)}</text>`,
      );
  }

  createLinearGradient(x0: number, y0: number, x1: number, y1: number): Gradient {
    return new SvgGradient(`x1="${place(x0)}" y1="${place(y0)}" x2="${place(x1)}" y2="${place(y1)}"`);
  }

  /** Many viewers smooth a picture whatever they are told, so its pixels are made large. */
  picture({ width, pixels }: Pixels): void {
    const small = new Uint32Array(pixels.slice().buffer);
    const height = small.length / width;
    const [across, down] = [width, height].map((count) => Math.ceil(LEAST_PIXELS / count));
    const large = new Uint32Array(small.length * across * down).map(
      (_, i) =>
        small[Math.floor(i / (width * across * down)) * width + Math.floor((i % (width * across)) / across)],
    );
    const bytes = encode({
      width: width * across,
      height: height * down,
      data: new Uint8Array(large.buffer),
    });
    const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    this.#elements.push(
      `<image width="1" height="1" preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,${data}"/>`,
    );
  }

  #open(attribute: string): void {
    this.#elements.push(`<g ${attribute}>`);
    this.#saved[this.#saved.length - 1].groups++;
  }

  #paint(style: string | object): string {
    if (!(style instanceof SvgGradient)) return String(style);
    this.#elements.push(
      `<linearGradient id="g${++this.#ids}" gradientUnits="userSpaceOnUse" ${style.line}>${style.stops}</linearGradient>`,
    );
    return `url(#g${this.#ids})`;
  }

  /** A canvas passes over what has no place, and so does this. */
  #draw(attributes: string): void {
    const path = this.#path.filter((part) => !part.includes('NaN')).join('');
    const opacity = this.globalAlpha < 1 ? ` opacity="${this.globalAlpha}"` : '';
    if (path) this.#elements.push(`<path d="${path}" ${attributes}${opacity}/>`);
  }
}
