// How a mesh lies in memory. Its step is `step.as.ts`.
import type { MeshState } from '../../kernels/generated/records.ts';

export interface Outline {
  shape: 'rectangle' | 'ellipse';
  columns: number;
  rows: number;
}

/** West, east, north and south. Link d of a junction is link d ^ 1 of that neighbour. */
const LINKS = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

const roundedUp = (count: number, multiple: number): number => multiple * Math.ceil(count / multiple);

export function insideMesh({ shape, columns, rows }: Outline, x: number, y: number): boolean {
  if (x < 0 || y < 0 || x >= columns || y >= rows) return false;
  return shape === 'rectangle' || ((2 * x + 1) / columns - 1) ** 2 + ((2 * y + 1) / rows - 1) ** 2 <= 1;
}

export const junctionAt = (mesh: MeshState, x: number, y: number): number =>
  mesh.margin + y * mesh.stride + x;

export function layOutMesh(mesh: MeshState, outline: Outline): void {
  // One ghost column serves as the right edge of a row and the left edge of the next.
  const stride = (mesh.stride = outline.columns + 1);
  mesh.junctions = roundedUp(outline.rows * stride, 8);
  // Empty slots on each side of a plane take the waves that leave the first and last rows.
  mesh.margin = roundedUp(stride + 1, 4);
  const plane = mesh.junctions + 2 * mesh.margin;
  mesh.waves.clear(LINKS.length * plane);
  const even = LINKS.map((_, d) => d * plane);
  const odd = LINKS.map(([dx, dy], d) => (d ^ 1) * plane + dy * stride + dx);
  mesh.slots.assign([...even, ...odd]);

  const rim: [junction: number, link: number][] = [];
  for (let y = 0; y < outline.rows; y++) {
    for (let x = 0; x < outline.columns; x++) {
      if (!insideMesh(outline, x, y)) continue;
      LINKS.forEach(([dx, dy], d) => {
        if (!insideMesh(outline, x + dx, y + dy)) rim.push([junctionAt(mesh, x, y), d]);
      });
    }
  }
  // Spare lanes read and write slot 0, which no junction uses.
  const lanes = roundedUp(rim.length, 4);
  mesh.held.clear(lanes);
  mesh.inputs.clear(lanes);
  mesh.evenLinks.clear(lanes).set(rim.map(([junction, d]) => junction + even[d]));
  mesh.oddLinks.clear(lanes).set(rim.map(([junction, d]) => junction + odd[d]));
}

export function silenceMesh(mesh: MeshState): void {
  mesh.waves.clear();
  mesh.held.clear();
  mesh.inputs.clear();
}
