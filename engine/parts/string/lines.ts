// Every path by which a wave leaves a contact point and reaches one.
import { pastInput, setTaps } from '../../elements/convolver/convolver.ts';
import type { Picture } from '../../elements/picture.ts';
import { pictureOfString } from '../../elements/strings.ts';
import { newTaps, type TapBuffer } from '../../elements/tap-buffer.ts';
import type { ConvolverState, TautStringState } from '../../kernels/generated/records.ts';
import type { Port } from '../../port/port.ts';
import { gapOf, hasTransfer, torsionalTaps, transferTaps, transverseTaps } from './reflections.ts';
import type { TautString } from './schema.ts';

const PATHS = ['fromBridge', 'fromNut', 'twistFromBridge', 'twistFromNut'] as const;

export const lineCount = ({ contacts, transfers }: TautStringState): number =>
  PATHS.length * contacts.length + 2 * transfers.length;

/** The lines by number, so that they can be gone through without making a list. */
export function lineAt({ contacts, transfers }: TautStringState, index: number): ConvolverState {
  const beyond = index - PATHS.length * contacts.length;
  if (beyond < 0) return contacts.items[Math.floor(index / PATHS.length)][PATHS[index % PATHS.length]];
  const transfer = transfers.items[Math.floor(beyond / 2)];
  return beyond % 2 === 0 ? transfer.toTwist : transfer.fromTwist;
}

const gapTaps = (port: Port, period: number): TapBuffer =>
  newTaps.clear().addPulse(gapOf(port, period), 0, 1, 1);

export function setLines(state: TautStringState, spec: TautString, port: Port, fade: number): void {
  const { period, contacts, transfers } = state;
  const twistPeriod = period / spec.torsionSpeed;
  contacts.resize(port.points);
  for (let i = 0; i < port.points; i++) {
    const { fromBridge, fromNut, twistFromBridge, twistFromNut } = contacts.items[i];
    const first = i === 0;
    const last = i === port.points - 1;
    setTaps(fromBridge, first ? transverseTaps(spec, port, 'bridge', period) : gapTaps(port, period), fade);
    setTaps(fromNut, last ? transverseTaps(spec, port, 'nut', period) : gapTaps(port, period), fade);
    setTaps(
      twistFromBridge,
      first ? torsionalTaps(spec, port, 'bridge', period) : gapTaps(port, twistPeriod),
      fade,
    );
    setTaps(twistFromNut, last ? torsionalTaps(spec, port, 'nut', period) : gapTaps(port, twistPeriod), fade);
  }
  if (hasTransfer(spec)) transfers.resize(2);
  // (B12): Y·s′ = Y′·s
  const ratio = Math.sqrt(Math.max(spec.torsion, 1e-9));
  for (let i = 0; i < transfers.length; i++) {
    const end = i === 0 ? 'bridge' : 'nut';
    setTaps(transfers.items[i].toTwist, transferTaps(spec, port, end, period).scale(ratio), fade);
    setTaps(transfers.items[i].fromTwist, transferTaps(spec, port, end, period).scale(1 / ratio), fade);
  }
}

export const stringPicture = ({ contacts, period, position }: TautStringState): Picture =>
  pictureOfString(period, position, (forBridge, stepsAgo) =>
    pastInput(
      forBridge ? contacts.items[0].fromBridge : contacts.items[contacts.length - 1].fromNut,
      stepsAgo,
    ),
  );
