// What the command and the thread that shows its progress share.

/** Places in their shared numbers. `stage` is 0 between stages, and `total` is 0 where it is not known. */
export const SHARED = { stage: 0, done: 1, total: 2, showing: 3, count: 4 } as const;

export interface ProgressStart {
  numbers: Float64Array;
  /** The file descriptor of standard error. */
  file: number;
}

export interface Stage {
  number: number;
  doing: string;
  /** What is counted, if the count means anything to the user. */
  unit?: string;
  /** What had been done before it began. */
  resumed: number;
  beganMs: number;
}

export const CLEAR_LINE = '\r\x1b[K';
const BAR_CELLS = 20;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine(
  { doing, unit, resumed }: Stage,
  done: number,
  total: number,
  seconds: number,
): string {
  if (total === 0) return `${doing}… ${unit ? `${done} ${unit}, ` : ''}${duration(seconds)} so far`;
  const bar = '█'.repeat(Math.floor((BAR_CELLS * Math.min(done, total)) / total)).padEnd(BAR_CELLS, '░');
  const count = unit ? `${done}/${total} ${unit}` : `${Math.floor((100 * done) / total)} %`;
  const left = done > resumed ? `, ${duration((seconds * (total - done)) / (done - resumed))} left` : '';
  return `${doing}… ${bar} ${count}${left}`;
}
