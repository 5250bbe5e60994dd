// Bilbao's lossless bore and reed in double precision, as in test/reference/bore.ts.
//   bore CELLS STEPS   reads `Constants` and then the cells' areas as raw doubles
// Prints the seconds taken and the sum of the squared pressures.
#include "clock.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  double k, gamma, alpha1, alpha2, mouth, drive, flow, sweep, omega0, sigma0, omega1, alpha;
} Constants;

static void webster(int n, double *restrict next, const double *restrict now, const double *restrict past,
                    const double *restrict below, const double *restrict above, double centre) {
  for (int l = 0; l <= n; l++)
    next[l] = below[l] * now[l - 1] + above[l] * now[l + 1] + centre * now[l] - past[l];
}

/** With a zero on either side. */
static double *field(int n) { return (double *)calloc(n + 4, sizeof(double)) + 2; }

int main(int argc, char **argv) {
  const int n = atoi(argv[1]), steps = atoi(argv[2]);
  double *areas = field(n), *below = field(n), *above = field(n);
  double *next = field(n), *now = field(n), *past = field(n);
  Constants given;
  if (fread(&given, sizeof given, 1, stdin) != 1 || fread(areas, sizeof *areas, n, stdin) != n) return 1;
  const Constants c = given;

  const double k = c.k, travel = c.gamma * k, courant = travel * n * travel * n;
  for (int l = 0; l <= n; l++) {
    below[l] = 2 * courant * areas[l - 1] / (areas[l - 1] + areas[l]);
    above[l] = 2 * courant * areas[l] / (areas[l - 1] + areas[l]);
  }
  const double first = areas[0] / (2 * n * travel * travel), last = areas[n - 1] / (2 * n * travel * travel);
  const double resistance = c.alpha1 / (2 * k), spring = c.alpha2 / 2, end = last + resistance + spring;
  const double bell_gain = last / end, bell_past = (resistance - spring) / end, per_first = 1 / first;
  const double per_change = 0.5 / travel, impedance = per_change / first, sweep = c.sweep / (2 * k);
  const double collision = k * k * pow(c.omega1, c.alpha + 1);

  double y = 0, y_past = 0, power = 0;
  const double start = now_seconds();
  for (int step = 0; step < steps; step++) {
    webster(n, next, now, past, below, above, 2 - 2 * courant);
    next[n] = bell_gain * next[n] + bell_past * past[n];
    const double unforced = (next[0] - past[0]) * per_change;

    const double depth = -1 - y;
    const double contact =
        depth <= 0 ? 0 : collision * (c.alpha == 4 ? depth * depth * depth : pow(depth, c.alpha - 1));
    const double stiffness = k * k * c.omega0 * c.omega0 + contact;
    const double inertia = 1 / (1 + c.sigma0 * k + stiffness / 2);
    const double coasting = (2 * y - (2 + stiffness) * y_past - contact) * inertia;
    const double give = k * k * c.drive * inertia, channel = y > -1 ? c.flow * (y + 1) : 0;
    const double a = 1 + impedance * sweep * give, b = impedance * channel;
    const double head = c.mouth - unforced + impedance * sweep * coasting;
    const double root = head == 0 ? 0 : 2 * head / (b + sqrt(b * b + 4 * a * fabs(head)));
    const double motion = coasting - give * root * fabs(root), u = channel * root - sweep * motion;
    next[0] += u * per_first;
    power += (unforced + impedance * u) * (unforced + impedance * u);

    const double moved = y_past + motion;
    y_past = y;
    y = moved;
    double *spare = past;
    past = now;
    now = next;
    next = spare;
  }
  printf("%.9f %.17g\n", now_seconds() - start, power);
  return 0;
}
