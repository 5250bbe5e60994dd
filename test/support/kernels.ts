// The kernels' elements, one at a time.
import { setAllpass } from '../../engine/elements/allpass/allpass.ts';
import { seedNoise } from '../../engine/elements/signals/filters.ts';
import { junctionAt, layOutMesh, silenceMesh } from '../../engine/instruments/mesh/waveguide-mesh.ts';
import { Arena } from '../../engine/kernels/arena.ts';
import { AllpassState, MeshState, NoiseState } from '../../engine/kernels/generated/records.ts';

export function noise(seed, rate, length) {
  const arena = Arena.acquire();
  const source = new NoiseState(arena);
  seedNoise(source, seed, rate);
  const samples = Float64Array.from({ length }, () => arena.kernels.nextNoise(source.address));
  arena.release();
  return samples;
}

export function allpassOf(form, a1, a2) {
  const filter = new AllpassState(Arena.acquire());
  setAllpass(filter, form, a1, a2);
  return { next: (input) => filter.kernels.allpassNext(filter.address, input) };
}

export function meshOf(shape, columns, rows, settings) {
  const mesh = Object.assign(new MeshState(Arena.acquire()), settings);
  layOutMesh(mesh, { shape, columns, rows });
  const { kernels, address } = mesh;
  return {
    push: (x, y, amount) => kernels.pushMesh(address, junctionAt(mesh, x, y), amount),
    velocityAt: (x, y) => kernels.meshVelocity(address, junctionAt(mesh, x, y)),
    step: () => kernels.stepMesh(address),
    energy: () => kernels.meshEnergy(address),
    silence: () => silenceMesh(mesh),
  };
}
