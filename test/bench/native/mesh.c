// A square waveguide mesh with the sign-gated lattice round its rim, in single precision like the kernel.
//   mesh SIZE STEPS GAIN A1 A2 SMOOTHING
// Prints the seconds taken and the sum of the squared velocities at (5, 4), after a unit push at (3, 6).
#include "clock.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/** In place, like the kernel: the planes swap their roles at every step. */
static void scatter(int count, float gain, float *restrict west, float *restrict east, float *restrict north,
                    float *restrict south) {
  for (int i = 0; i < count; i++) {
    const float w = gain * west[i], e = gain * east[i], n = gain * north[i], s = gain * south[i];
    const float junction = 0.5f * ((w + e) + (n + s));
    west[i] = junction - w;
    east[i] = junction - e;
    north[i] = junction - n;
    south[i] = junction - s;
  }
}

/** Without branches and on gathered waves, so that the compiler can use vectors. */
static void lattice(int count, float *restrict waves, float *restrict states, float *restrict lasts, float a1,
                    float a2, float smoothing, float gain) {
  const float c1 = sqrtf(1 - a1 * a1), c2 = sqrtf(1 - a2 * a2);
  for (int i = 0; i < count; i++) {
    const float input = waves[i] + smoothing * (lasts[i] - waves[i]), state = gain * states[i];
    const float side = copysignf(0.5f, state);
    const float a = 0.5f * (a1 + a2) + side * (a1 - a2), c = 0.5f * (c1 + c2) + side * (c1 - c2);
    lasts[i] = waves[i];
    states[i] = c * input - a * state;
    waves[i] = -(a * input + c * state);
  }
}

int main(int argc, char **argv) {
  const int size = atoi(argv[1]), steps = atoi(argv[2]);
  const float gain = atof(argv[3]), a1 = atof(argv[4]), a2 = atof(argv[5]), smoothing = atof(argv[6]);
  // Four planes of arriving waves, each with a ghost column and ghost rows.
  const int row = size + 1, first = (row + 4) & ~3, plane = size * row + 2 * first, links = 4 * size;
  float *field = (float *)calloc(4 * plane, 4) + first;
  float *waves = calloc(links, 4), *states = calloc(links, 4), *lasts = calloc(links, 4);
  const int slots[2][4] = {{0, plane, 2 * plane, 3 * plane}, {plane - 1, 1, 3 * plane - row, 2 * plane + row}};
  int *rim = calloc(2 * links, sizeof(int));
  for (int i = 0; i < size; i++) {
    const int edges[] = {i * row, i * row + size - 1, i, (size - 1) * row + i};
    for (int d = 0; d < 4; d++)
      for (int parity = 0; parity < 2; parity++) rim[parity * links + d * size + i] = edges[d] + slots[parity][d];
  }
  for (int d = 0; d < 4; d++) field[slots[0][d] + 6 * row + 3] = 0.5f;

  double power = 0;
  const double start = now_seconds();
  for (int step = 0; step < steps; step++) {
    const int *at = slots[step & 1], *leaving = rim + (step & 1) * links, *returning = rim + (~step & 1) * links;
    const float *pickup = field + 4 * row + 5;
    const double velocity = (pickup[at[0]] + pickup[at[1]] + pickup[at[2]] + pickup[at[3]]) / 2;
    power += velocity * velocity;
    scatter(size * row, gain, field + at[0], field + at[1], field + at[2], field + at[3]);
    for (int i = 0; i < links; i++) {
      waves[i] = field[leaving[i]];
      field[leaving[i]] = 0;
    }
    lattice(links, waves, states, lasts, a1, a2, smoothing, gain);
    for (int i = 0; i < links; i++) field[returning[i]] = waves[i];
  }
  printf("%.9f %.17g\n", now_seconds() - start, power);
  return 0;
}
