// Starting a score in its middle.
import type { PlayEvent, TimedEvent } from './events.ts';

/** The events from this time on, counted from it, after those that set the controllers and keys as they then stand. */
export function eventsFrom(events: readonly TimedEvent[], from: number, struck: boolean): TimedEvent[] {
  const standing = new Map<string, PlayEvent>();
  for (const { seconds, event } of events) {
    if (seconds >= from) break;
    if (event.type === 'noteOn' || event.type === 'noteOff')
      for (const type of ['noteOn', 'bend']) standing.delete(`${type} ${event.note}`);
    // A string that was plucked earlier is not plucked again.
    const passing =
      event.type === 'noteOff' || event.type === 'silence' || (struck && event.type === 'noteOn');
    if (!passing) standing.set(`${event.type} ${'note' in event ? event.note : ''}`, event);
  }
  return [
    ...[...standing.values()].map((event) => ({ seconds: 0, event })),
    ...events
      .filter(({ seconds }) => seconds >= from)
      .map(({ seconds, event }) => ({ seconds: seconds - from, event })),
  ];
}
