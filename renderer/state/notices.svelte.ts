import { messageOf } from '../../engine/errors.ts';
import type { Notice } from '../../protocol/notifications.ts';

const SHOWN_MS = { info: 6000, warning: 12_000, error: 30_000 };
const MOST = 3;

class Notices {
  shown: Notice[] = $state.raw([]);

  add(level: Notice['level'], text: string): void {
    const notice = { level, text };
    this.shown = [...this.shown.filter((other) => other.text !== text), notice].slice(-MOST);
    setTimeout(() => this.dismiss(notice), SHOWN_MS[level]);
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }
}

export const notices = new Notices();

/** The user stopped a computation, which is no fault. */
export class Cancelled extends Error {}

export function complain(error: unknown): void {
  if (!(error instanceof Cancelled)) notices.add('error', messageOf(error));
}

/** Wraps an action so that its failure is shown rather than lost. */
export function reporting<Args extends unknown[]>(
  action: (...args: Args) => unknown,
): (...args: Args) => void {
  return (...args) => void new Promise((resolve) => resolve(action(...args))).catch(complain);
}
