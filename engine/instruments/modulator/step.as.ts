import { oversampledCoefficient } from '../../elements/allpass/spring';
import { ModulatorState } from '../../kernels/generated/records.as';

export function modulate(state: ModulatorState, start: i32, end: i32): void {
  for (let at = start; at < end; at++) {
    const sweep = Math.sin(2 * Math.PI * state.sweepPhase);
    const coefficient = state.depth.next() * (state.square ? Math.sign(sweep) : sweep);
    const a = oversampledCoefficient(coefficient, state.oversampling);
    state.filter.tune(a, a);
    const input = state.level.next() * Math.sin(2 * Math.PI * state.inputPhase);
    const output = state.filter.next(input);
    state.q.report(at, input + output);
    state.f.report(at, coefficient);
    state.qo.report(at, output);
    state.qi.report(at, input);
    state.out.report(at, output);
    state.inputPhase = (state.inputPhase + state.inputStep) % 1;
    state.sweepPhase = (state.sweepPhase + state.sweepStep) % 1;
  }
}
