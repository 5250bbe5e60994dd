import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { lacks } from '../support/needs.ts';
import { CHROMIUM, launch, openWindow, type Window, type WindowOptions } from '../support/window.ts';

export const noChromium = lacks('Chromium', CHROMIUM);

/** Gives a suite one browser. Each window is closed after its test, which fails if the page raised an error. */
export function useWindows() {
  let browser: Browser;
  const opened: Window[] = [];
  beforeAll(async () => void (browser = await launch()));
  afterEach(async () => {
    const windows = opened.splice(0);
    const errors = windows.flatMap((window) => window.errors);
    for (const window of windows) await window.close();
    expect(errors).toEqual([]);
  });
  afterAll(() => browser.close());
  return async (options?: WindowOptions) => {
    opened.push(await openWindow(browser, options));
    return opened.at(-1)!;
  };
}

export const centsApart = (a: number | undefined, b: number) => Math.abs(1200 * Math.log2((a ?? NaN) / b));

/** The pitch that the window shows, once it has held for a few readings. */
export async function steadyPitch(window: Window) {
  const readings: number[] = [];
  const spread = async () => {
    readings.push(await window.pitch());
    const last = readings.slice(-6);
    return last.length < 6 ? Infinity : centsApart(Math.max(...last), Math.min(...last));
  };
  await expect.poll(spread).toBeLessThan(1.5);
  return readings.at(-1)!;
}

export const settlesAt = (window: Window, hz: number, cents: number) =>
  expect.poll(async () => centsApart(await window.pitch(), hz)).toBeLessThan(cents);
