import { z } from 'zod';
import { instrumentOf } from '../../instruments/registry.ts';
import type { Saved } from '../../kernels/declaration.ts';
import { refuseState, savedArray } from '../../kernels/snapshot.ts';
import { hasTransfer } from '../../parts/string/reflections.ts';
import type { TautString } from '../../parts/string/schema.ts';
import type { Patch } from '../../patch/schema.ts';
import type { Port } from '../../port/port.ts';
import { readState } from '../stored.ts';
import { contactFrom, oldContact, oldRedrawing } from './contact.ts';
import { convolver } from './convolver.ts';
import {
  flags,
  made,
  numbers,
  oldDoubles,
  oldNoise,
  oldRamp,
  portFrom,
  ramp,
  rampFrom,
  type Migrated,
} from './fields.ts';

const BODY_MODES = 10;

const bowed = z.object({
  record: oldDoubles(16),
  contacts: z.array(oldContact).min(1),
  waves: z.object({ lines: z.array(convolver) }),
  body: z.object({ modes: oldDoubles(5 * BODY_MODES), ...numbers('before', 'earlier') }),
  noise: oldNoise,
  limits: z.object(numbers('release', 'capture')),
  redrawing: oldRedrawing,
  torsion: oldRamp,
  bodyShare: ramp,
  ...numbers('noisiness', 'period', 'position'),
  ...flags('onString', 'stale'),
});

/**
 * Each kind of wave had its two ends, then both ways across each gap, then what it transferred at each end.
 * `lines` are one kind's.
 */
function pathsTo(point: number, points: number, lines: Saved[]): [fromBridge: Saved, fromNut: Saved] {
  return [lines[point === 0 ? 0 : 2 * point], lines[point === points - 1 ? 1 : 2 * point + 3]];
}

export function bowedFrom(model: unknown, patch: Patch): Migrated {
  const { record, contacts, waves, body, ...old } = readState(bowed, model, 'model');
  const port = instrumentOf(patch).parts?.port(patch) as Port;
  const perKind = 2 * port.points + (hasTransfer(patch.resonator as TautString) ? 2 : 0);
  if (contacts.length !== port.points || waves.lines.length !== 2 * perKind)
    refuseState('the string has paths missing');
  const [transverse, twist] = [waves.lines.slice(0, perKind), waves.lines.slice(perKind)];
  const points = contacts.map((_, point) => {
    const [fromBridge, fromNut] = pathsTo(point, port.points, transverse);
    const [twistFromBridge, twistFromNut] = pathsTo(point, port.points, twist);
    return made('StringPoint', { fromBridge, fromNut, twistFromBridge, twistFromNut });
  });
  const transfers = transverse
    .slice(2 * port.points)
    .map((toTwist, end) => made('Transfer', { toTwist, fromTwist: twist[2 * port.points + end] }));

  const [torsion, , excess, excessDecay, share, pole, tail, gain, turnRe, turnIm, re, im, velocity] = record;
  // The modes lay in pairs, each with three coefficients and then two outputs.
  const outputs = (field: number): unknown =>
    savedArray(
      Float64Array.from({ length: BODY_MODES }, (_, i) => body.modes[10 * (i >> 1) + 2 * field + (i & 1)]),
    );
  const contact = contactFrom(contacts, old.redrawing);
  return {
    parts: {
      port: portFrom(old.noise, old.noisiness),
      exciter: made('Friction', {
        contact,
        shear: 0,
        onString: old.onString,
        excess,
        excessDecay,
        ...old.limits,
      }),
      resonator: made('TautString', {
        contacts: savedArray(points),
        transfers: savedArray(transfers),
        torsion: rampFrom({ ...old.torsion, value: torsion }),
        support: made('Bridge', { share, pole, tail, gain, turnRe, turnIm, re, im, velocity }),
        body: made('Body', {
          share: old.bodyShare,
          lastForce: body.before,
          olderForce: body.earlier,
          last: outputs(3),
          older: outputs(4),
        }),
        period: old.period,
        position: old.position,
        width: port.width,
        outdated: old.stale,
      }),
    },
  };
}
