// The mesh runs in f32. Each junction writes the wave that leaves on a link over the one that arrived on it, so the
// planes of waves swap their roles at every step instead of being copied.
import { Lattice } from '../../elements/allpass/allpass.as';
import { Numbers } from '../../kernels/arrays.as';
import { MeshState, PlateState } from '../../kernels/generated/records.as';

const LINKS = 4;
const PICKUP_FADE_STEPS: f64 = 256;

@unmanaged
export class Mesh extends MeshState {
  /** The address of the wave that arrives at a junction on a link. */
  @inline arriving(junction: i32, link: i32): usize {
    return this.waves.addressOf(junction + this.slots.get(LINKS * this.parity + link));
  }

  velocityAt(junction: i32): f64 {
    let total: f64 = 0;
    for (let link = 0; link < LINKS; link++) total += <f64>load<f32>(this.arriving(junction, link));
    return total / 2;
  }

  /** Raises a junction's velocity by `amount`. The junction must be inside the rim. */
  push(junction: i32, amount: f64): void {
    for (let link = 0; link < LINKS; link++) {
      const wave = this.arriving(junction, link);
      store<f32>(wave, <f32>(<f64>load<f32>(wave) + amount / 2));
    }
  }

  step(): void {
    this.scatter();
    this.reflectAtRim();
    this.parity = 1 - this.parity;
  }

  private scatter(): void {
    const half = f32x4.splat(0.5);
    const loss = f32x4.splat(<f32>this.gain);
    let west = this.arriving(this.margin, 0);
    let east = this.arriving(this.margin, 1);
    let north = this.arriving(this.margin, 2);
    let south = this.arriving(this.margin, 3);
    for (
      const end = west + ((<usize>this.junctions) << 2);
      west < end;
      west += 32, east += 32, north += 32, south += 32
    ) {
      inline.always(scatterFour(west, east, north, south, half, loss));
      inline.always(scatterFour(west + 16, east + 16, north + 16, south + 16, half, loss));
    }
  }

  /** Four links at a time. */
  private reflectAtRim(): void {
    const field = this.waves.address;
    const leavingLinks = (this.parity ? this.oddLinks : this.evenLinks).address;
    const returningLinks = (this.parity ? this.evenLinks : this.oddLinks).address;
    const a1 = f32x4.splat(<f32>this.a1);
    const c1 = f32x4.splat(<f32>sqrt(1 - this.a1 * this.a1));
    const a2 = f32x4.splat(<f32>this.a2);
    const c2 = f32x4.splat(<f32>sqrt(1 - this.a2 * this.a2));
    const smoothing = f32x4.splat(<f32>this.smoothing);
    const gain = f32x4.splat(<f32>this.gain);
    const helds = this.held.address;
    const inputs = this.inputs.address;
    for (let at: usize = 0, end = (<usize>this.held.length) << 2; at < end; at += 16) {
      const from = leavingLinks + at;
      let leaving = f32x4.splat(inline.always(takeWave(field, load<u32>(from))));
      leaving = f32x4.replace_lane(leaving, 1, inline.always(takeWave(field, load<u32>(from, 4))));
      leaving = f32x4.replace_lane(leaving, 2, inline.always(takeWave(field, load<u32>(from, 8))));
      leaving = f32x4.replace_lane(leaving, 3, inline.always(takeWave(field, load<u32>(from, 12))));
      const input = f32x4.add(leaving, f32x4.mul(smoothing, f32x4.sub(v128.load(inputs + at), leaving)));
      v128.store(inputs + at, leaving);

      // The filters lose as the waves do. Otherwise a mode that lives in the rim would ring for minutes.
      const held = f32x4.mul(gain, v128.load(helds + at));
      const a = Lattice.gate<f32>(held, a1, a2);
      const c = Lattice.gate<f32>(held, c1, c2);
      v128.store(helds + at, Lattice.held<f32>(a, c, input, held));
      const returning = f32x4.neg(Lattice.output<f32>(a, c, input, held));

      const to = returningLinks + at;
      v128.store32_lane(field + (load<u32>(to) << 2), returning, 0);
      v128.store32_lane(field + (load<u32>(to, 4) << 2), returning, 1);
      v128.store32_lane(field + (load<u32>(to, 8) << 2), returning, 2);
      v128.store32_lane(field + (load<u32>(to, 12) << 2), returning, 3);
    }
  }
}

function scatterFour(west: usize, east: usize, north: usize, south: usize, half: v128, loss: v128): void {
  const w = f32x4.mul(loss, v128.load(west));
  const e = f32x4.mul(loss, v128.load(east));
  const n = f32x4.mul(loss, v128.load(north));
  const s = f32x4.mul(loss, v128.load(south));
  const junction = f32x4.mul(half, f32x4.add(f32x4.add(w, e), f32x4.add(n, s)));
  v128.store(west, f32x4.sub(junction, w));
  v128.store(east, f32x4.sub(junction, e));
  v128.store(north, f32x4.sub(junction, n));
  v128.store(south, f32x4.sub(junction, s));
}

/** Emptying the slot keeps the junctions outside the rim silent, so the scattering needs no mask. */
function takeWave(field: usize, index: u32): f32 {
  const wave = load<f32>(field + (index << 2));
  store<f32>(field + (index << 2), 0);
  return wave;
}

/** In double precision, for a length that is a multiple of 4. */
function sumOfSquares(values: Numbers<f32>): f64 {
  let a = f64x2.splat(0);
  let b = a;
  for (let x = values.address, end = values.addressOf(values.length); x < end; x += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(x));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(x, 8));
    a = f64x2.add(a, f64x2.mul(low, low));
    b = f64x2.add(b, f64x2.mul(high, high));
  }
  const sum = f64x2.add(a, b);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** The sum of squares of the waves and of the rim filters' states. */
export function meshEnergy(mesh: Mesh): f64 {
  return sumOfSquares(mesh.waves) + sumOfSquares(mesh.held);
}

export function meshVelocity(mesh: Mesh, junction: i32): f64 {
  return mesh.velocityAt(junction);
}

export function pushMesh(mesh: Mesh, junction: i32, amount: f64): void {
  mesh.push(junction, amount);
}

export function stepMesh(mesh: Mesh): void {
  mesh.step();
}

export function ringPlate(plate: PlateState, start: i32, end: i32): void {
  const mesh = plate.mesh;
  for (let at = start; at < end; at++) {
    let force: f64 = 0;
    if (plate.elapsed < plate.contact) {
      force = (plate.force * (1 - Math.cos((2 * Math.PI * <f64>++plate.elapsed) / <f64>plate.contact))) / 2;
      mesh.push(plate.struck, force * plate.mobility);
    }
    let velocity = mesh.velocityAt(plate.pickup);
    const fromWest = <f64>load<f32>(mesh.arriving(plate.pickup, 0));
    plate.qi.report(at, fromWest);
    plate.qo.report(at, velocity - fromWest);
    if (plate.pickupFade > 0) {
      plate.pickupFade -= 1 / PICKUP_FADE_STEPS;
      velocity += plate.pickupFade * (mesh.velocityAt(plate.oldPickup) - velocity);
    }
    if (plate.awake) mesh.step();
    plate.q.report(at, velocity);
    plate.f.report(at, force);
    plate.out.report(at, plate.radiation.next(velocity));
    plate.energy.report(at, plate.stored);
  }
}
