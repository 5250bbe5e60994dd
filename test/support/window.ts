// The real window in real Chromium, on the real workbench.
import { existsSync, readFileSync } from 'node:fs';
import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { startHost, type HostOptions } from './host.ts';
import { findProgram } from './needs.ts';

const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
/** The headless shell comes first, since it draws no browser round the page. */
export const CHROMIUM =
  process.env.CHROMIUM ??
  findProgram('chromium-headless-shell', 'chromium', 'google-chrome', 'chromium-browser') ??
  INSTALLED.find(existsSync);

/** It is mute, unless it is given the environment of a sound card. */
export const launch = (card?: Record<string, string>) =>
  chromium.launch({
    executablePath: CHROMIUM,
    // No test opens a real microphone.
    args: ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'],
    ...(card && { env: { ...process.env, ...card }, ignoreDefaultArgs: ['--mute-audio'] }),
  });

export interface WindowOptions extends HostOptions {
  size?: [width: number, height: number];
  theme?: 'dark' | 'light';
  /** Runs in the page before its own scripts. */
  before?: () => void;
}

type Point = [x: number, y: number];

export async function openWindow(browser: Browser, options: WindowOptions = {}) {
  const { size: [width, height] = [1280, 720], theme = 'dark', before, ...hosting } = options;
  const host = await startHost(hosting);
  const context = await browser.newContext({ viewport: { width, height }, colorScheme: theme });
  const page = await context.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  if (before) await page.addInitScript(before);
  await page.goto(host.url);
  await page.getByRole('main').waitFor();
  const hint = page.getByRole('button', { name: 'Got it' });
  if (await hint.isVisible()) await hint.click();
  const close = async () => {
    await context.close();
    await host.stop();
  };
  return { page, host, errors, close, ...handsOn(page) };
}

export type Window = Awaited<ReturnType<typeof openWindow>>;

function handsOn(page: Page) {
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const plot = (name: string) => page.getByRole('application', { name });
  const text = (id: string) => page.getByTestId(id).innerText();

  /** A plot is drawn anew when its data arrive, and has no box in between. */
  async function boxOf(target: Locator) {
    for (;;) {
      await target.waitFor();
      const box = await target.boundingBox();
      if (box) return box;
    }
  }

  async function centreOf(target: Locator): Promise<Point> {
    const box = await boxOf(target);
    return [box.x + box.width / 2, box.y + box.height / 2];
  }

  /** The place on the screen of a point of a plot with linear axes. */
  async function placeOf(name: string, [x, y]: Point): Promise<Point> {
    const [x0, x1, y0, y1] = (await plot(name).getAttribute('data-ranges'))!.split(',').map(Number);
    const box = await boxOf(plot(name).locator('> svg'));
    return [box.x + (box.width * (x - x0)) / (x1 - x0), box.y + (box.height * (y1 - y)) / (y1 - y0)];
  }

  async function dragThrough([first, ...rest]: Point[]) {
    await page.mouse.move(...first);
    await page.mouse.down();
    for (const point of rest) await page.mouse.move(...point, { steps: 6 });
    await page.mouse.up();
  }

  async function downloaded(action: () => Promise<unknown>) {
    const [download] = await Promise.all([page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  const exported = (panel: string, item: string) =>
    downloaded(async () => {
      await button(`Export ${panel}`).click();
      await button(item).click();
    });

  return {
    button,
    plot,
    text,
    boxOf,
    centreOf,
    placeOf,
    dragThrough,
    downloaded,
    exported,
    pitch: async () => parseFloat(await text('pitch')),
    view: (name: string) => page.getByRole('navigation').getByRole('button', { name }).click(),
    patch: async () =>
      JSON.parse(String((await downloaded(() => page.keyboard.press('ControlOrMeta+e'))).bytes)),
    async dragBy(target: Locator, right: number, down: number) {
      const [x, y] = await centreOf(target);
      await dragThrough([
        [x, y],
        [x + right, y + down],
      ]);
    },
    async open(preset: string | RegExp) {
      await button(/^Patch: /).click();
      await button(preset).first().click();
    },
    async type(label: string, value: number | string) {
      const field = page.getByRole('textbox', { name: label, exact: true }).first();
      await field.fill(String(value));
      await field.press('Enter');
      await page.evaluate(() => (document.activeElement as HTMLElement).blur());
    },
    /** As the file manager does. */
    async drop(name: string, content: string | Uint8Array) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name));
          return transfer;
        },
        [name, Buffer.from(content).toString('base64')],
      );
      await page.dispatchEvent('main', 'drop', { dataTransfer });
    },
    /** One column of a panel's CSV. */
    async column(panel: string, name: string) {
      const csv = String((await exported(panel, 'Numbers (CSV)')).bytes);
      const [header, ...rows] = csv
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(','));
      return rows.map((row) => parseFloat(row[header.indexOf(name)])).filter(Number.isFinite);
    },
  };
}
