// A square waveguide mesh with the sign-gated lattice round its rim, in single precision like the kernel.
//   mesh SIZE STEPS GAIN A1 A2 SMOOTHING
// Prints the seconds taken and the sum of the squared velocities at (5, 4), after a unit push at (3, 6).
#include "clock.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void scatter(int count, float gain, const float *restrict w, const float *restrict e,
                    const float *restrict n, const float *restrict s, float *restrict to_east,
                    float *restrict to_west, float *restrict to_south, float *restrict to_north) {
  for (int i = 0; i < count; i++) {
    const float junction = 0.5f * gain * ((w[i] + e[i]) + (n[i] + s[i]));
    to_east[i] = junction - gain * e[i];
    to_west[i] = junction - gain * w[i];
    to_south[i] = junction - gain * s[i];
    to_north[i] = junction - gain * n[i];
  }
}

/** Without branches and on gathered waves, so that the compiler can use vectors. */
static void lattice(int count, float *restrict waves, float *restrict states, float *restrict lasts, float a1,
                    float a2, float smoothing) {
  const float c1 = sqrtf(1 - a1 * a1), c2 = sqrtf(1 - a2 * a2);
  for (int i = 0; i < count; i++) {
    const float input = waves[i] + smoothing * (lasts[i] - waves[i]), state = states[i];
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
  const int row = size + 1, first = row + 1, plane = row * (size + 2) + 2, links = 4 * size;
  float *now = calloc(4 * plane, 4), *next = calloc(4 * plane, 4);
  float *waves = calloc(links, 4), *states = calloc(links, 4), *lasts = calloc(links, 4);
  int *leaving = calloc(links, sizeof(int)), *returning = calloc(links, sizeof(int));
  for (int i = 0; i < size; i++) {
    const int edges[] = {i * row + size - 1, i * row, (size - 1) * row + i, i}, outwards[] = {1, -1, row, -row};
    for (int d = 0; d < 4; d++) {
      leaving[d * size + i] = d * plane + first + edges[d] + outwards[d];
      returning[d * size + i] = (d ^ 1) * plane + first + edges[d];
    }
  }
  for (int d = 0; d < 4; d++) now[d * plane + first + 6 * row + 3] = 0.5f;

  double power = 0;
  const double start = now_seconds();
  for (int step = 0; step < steps; step++) {
    const float *from = now + first, *pickup = from + 4 * row + 5;
    const double velocity = (pickup[0] + pickup[plane] + pickup[2 * plane] + pickup[3 * plane]) / 2;
    power += velocity * velocity;
    float *to = next + first;
    scatter(size * row, gain, from, from + plane, from + 2 * plane, from + 3 * plane, to + 1, to + plane - 1,
            to + 2 * plane + row, to + 3 * plane - row);
    for (int i = 0; i < links; i++) {
      waves[i] = next[leaving[i]];
      next[leaving[i]] = 0;
    }
    lattice(links, waves, states, lasts, a1, a2, smoothing);
    for (int i = 0; i < links; i++) next[returning[i]] = waves[i];
    float *spare = now;
    now = next;
    next = spare;
  }
  printf("%.9f %.17g\n", now_seconds() - start, power);
  return 0;
}
