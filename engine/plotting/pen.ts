// What plots are drawn with: the part of a canvas's context that an SVG file can stand in for.
import type { Scale } from './scales.ts';

export interface Gradient {
  addColorStop(offset: number, colour: string): void;
}

/** RGBA rows from the top. */
export interface Pixels {
  width: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

export interface Pen {
  fillStyle: string | object;
  strokeStyle: string | object;
  lineWidth: number;
  lineJoin: string;
  globalAlpha: number;
  font: string;
  textAlign: string;
  textBaseline: string;
  save(): void;
  restore(): void;
  translate(x: number, y: number): void;
  scale(x: number, y: number): void;
  rotate(radians: number): void;
  beginPath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  rect(x: number, y: number, width: number, height: number): void;
  /** Only for whole circles. */
  arc(x: number, y: number, radius: number, from: number, to: number): void;
  setLineDash(dashes: number[]): void;
  fill(): void;
  stroke(): void;
  clip(): void;
  fillText(text: string, x: number, y: number): void;
  createLinearGradient(x0: number, y0: number, x1: number, y1: number): Gradient;
  /** Ours: the colour that a token of the theme has here. */
  colourOf(token: string): string;
  /** Ours: puts a picture on the unit square, with sharp pixels. */
  picture(image: Pixels): void;
}

/** Where a plot's data go, in CSS pixels from its top left corner. */
export interface Area {
  x: Scale;
  y: Scale;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export type Painter = (pen: Pen, area: Area) => void;
