// The instrument that any exciter makes with any resonator. Nothing here knows which they are.
import { Complex, impedanceOf, reflectanceOf } from '../dsp/complex.ts';
import { AT_REST, type Playing } from '../elements/playing.ts';
import { findResonances, playedResonance } from '../elements/resonances.ts';
import type { Part, Patch } from '../patch/schema.ts';
import type { Exciter, Labelled, Load, Resonator } from '../port/part.ts';
import { Port } from '../port/port.ts';
import { probes, type Coupling, type Instrument, type Probe } from './instrument.ts';
import { connect, SustainedModel } from './sustained-model.ts';

/** A resonance is looked for over this many times the lowest, at this many points, among this many peaks. */
const SEARCH = { span: 10, points: 160, peaks: 3 };

export function sustained(exciter: Exciter, resonator: Resonator): Instrument {
  const portOf = (patch: Patch, playing: Playing = AT_REST): Port =>
    connect(new Port(), exciter, resonator, patch, playing);

  function reflectanceAtPort(spec: Part, port: Port): (hz: number) => Complex {
    const own = resonator.reflectance(spec, port);
    return (hz) => resonator.atPort?.(spec, port, own(hz), hz) ?? own(hz);
  }

  /** Turns the resonator's own r̂ into that which its resonances are read from, with the exciter's mouth in series. */
  function hearing(patch: Patch, spec: Part, port: Port): (own: Complex, hz: number) => Complex {
    const mouth = exciter.mouth?.(patch.exciter, port);
    return (own, hz) => {
      const inner = resonator.atPort?.(spec, port, own, hz) ?? own;
      // At an open mouth r̂ is that of the flow, so its negative gives the impedance.
      return mouth ? reflectanceOf(impedanceOf(inner.scaled(-1)).plus(mouth(hz))).scaled(-1) : inner;
    };
  }

  function reflectanceHeard(patch: Patch, spec: Part, port: Port): (hz: number) => Complex {
    const [own, hear] = [resonator.reflectance(spec, port), hearing(patch, spec, port)];
    return (hz) => hear(own(hz), hz);
  }

  /** The first strong resonance, or the first near the exciter's own frequency if it has one. */
  function resonance(patch: Patch, spec: Part, port: Port, own?: number): number {
    if (own === undefined && resonator.frequency && !exciter.mouth) return resonator.frequency(spec, port);
    const lowest = resonator.lowest(spec, port);
    const from = own === undefined ? 0 : own - lowest / 2;
    const { span, points, peaks } = SEARCH;
    const found = findResonances(
      reflectanceHeard(patch, spec, port),
      Math.max(from, lowest / 4),
      from + span * lowest,
      points,
      peaks,
    );
    return playedResonance(found)?.frequency ?? lowest;
  }

  function frequency(patch: Patch, fingering = -1): number {
    const spec = resonator.fingered?.(patch.resonator, fingering) ?? patch.resonator;
    return resonance(patch, spec, portOf(patch), exciter.ownFrequency?.(patch.exciter));
  }

  function roughFrequency(patch: Patch, fingering: number): number {
    const { rate, roundTrip, kind } = portOf(patch, { ...AT_REST, fingering });
    const [spacing, own] = [rate / roundTrip, exciter.ownFrequency?.(patch.exciter)];
    if (own !== undefined) return spacing * Math.max(1, Math.round(own / spacing));
    return kind === 'closed mouth' ? spacing / 2 : spacing;
  }

  function load(patch: Patch, near = exciter.ownFrequency?.(patch.exciter)): Load {
    const port = portOf(patch);
    const reflectance = reflectanceAtPort(patch.resonator, port);
    return {
      port,
      frequency: resonance(patch, patch.resonator, port, near || undefined),
      impedance: (hz) => impedanceOf(reflectance(hz)).scaled(port.impedance),
    };
  }

  function coupling(patch: Patch): Coupling {
    const port = portOf(patch);
    const { shear = 0, ...law } = exciter.law(patch.exciter, port);
    const reflectance = reflectanceAtPort(patch.resonator, port);
    // r̂ is defined against the port's whole wave impedance, so the flow is counted in that too.
    const { impedance } = port;
    const { flow, admittance, cycle } = law;
    const leftOut = resonator.caveat?.(patch.resonator);
    return {
      ...law,
      flow: impedance === 1 ? flow : (p, x) => impedance * flow(p, x),
      cycle: cycle && ((...motion) => cycle(...motion).map((value) => impedance * value)),
      caveat: (lowestX) => [law.caveat?.(lowestX), leftOut].filter(Boolean).join(' ') || undefined,
      admittance: admittance && ((hz) => admittance(hz).scaled(impedance)),
      reflectance:
        shear === 0
          ? reflectance
          : (hz) => reflectanceOf(impedanceOf(reflectance(hz)).plus(new Complex(shear / impedance))),
      obstacle: law.obstacle ?? resonator.obstacle?.(patch.resonator),
    };
  }

  const waves = Object.entries(resonator.probes);
  function allProbes(patch: Patch): Probe[] {
    const own = exciter.probes(patch.exciter);
    // A map asks for every pixel, and V8 is slow to add keys to an object that was spread.
    const all: Record<string, Labelled> = Object.assign({}, own);
    for (const [name, [label, unit = own.q[1]]] of waves) all[name] = [label, unit];
    return probes(all as typeof own & Resonator['probes']);
  }

  const { reflections, freeModes, fingerings } = resonator;
  const { grip } = exciter;
  return {
    exciters: exciter.schemas,
    resonators: resonator.schemas,
    parts: { exciter, resonator, port: portOf, load },
    about: (patch) => `${exciter.about(patch.exciter)} ${resonator.about(patch.resonator)}`,
    probes: allProbes,
    create: (patch, arena) => new SustainedModel(exciter, resonator, patch, arena),
    frequency,
    roughFrequency,
    coupling,
    check: (patch) => resonator.check?.(patch.resonator, portOf(patch)),
    structure(patch) {
      const port = portOf(patch);
      return [exciter.structure?.(patch.exciter, port), resonator.structure?.(patch.resonator, port)];
    },
    characteristic: (patch, playing = AT_REST) =>
      exciter.characteristic(patch.exciter, portOf(patch, playing), playing),
    lowest: (patch) => resonator.lowest(patch.resonator, portOf(patch)),
    reflectance: (patch) => resonator.reflectance(patch.resonator, portOf(patch)),
    hearing: (patch) => hearing(patch, patch.resonator, portOf(patch)),
    heard: (patch) => reflectanceHeard(patch, patch.resonator, portOf(patch)),
    reflections: reflections && ((patch) => reflections(patch.resonator, portOf(patch))),
    fingerings: fingerings && ((patch) => fingerings(patch.resonator)),
    freeModes: freeModes && ((patch, wave, count) => freeModes(patch.resonator, portOf(patch), wave, count)),
    bowing: grip && freeModes && ((patch) => ({ position: portOf(patch).position, ...grip(patch.exciter) })),
  };
}
