// STK's instruments as yardsticks.
//   stk speed SAMPLES        prints the seconds that the Clarinet takes over them
//   stk note NAME HZ SECONDS writes one held note as raw 32-bit floats at 48 kHz
#include "clock.h"
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stk/Bowed.h>
#include <stk/Clarinet.h>
#include <stk/Flute.h>
#include <string>

static int speed(long samples) {
  stk::Clarinet clarinet;
  clarinet.noteOn(187.5, 0.8);
  double sum = 0;
  const double start = now_seconds();
  for (long i = 0; i < samples; i++) sum += clarinet.tick();
  const double seconds = now_seconds() - start;
  // The sum is printed so that the loop cannot be optimised away.
  std::printf("%.9f %f\n", seconds, sum);
  return 0;
}

static int note(const std::string &name, double frequency, double seconds) {
  std::unique_ptr<stk::Instrmnt> instrument;
  if (name == "Clarinet") instrument = std::make_unique<stk::Clarinet>();
  else if (name == "Bowed") instrument = std::make_unique<stk::Bowed>();
  else instrument = std::make_unique<stk::Flute>(50.0);
  instrument->noteOn(frequency, 0.5);
  instrument->controlChange(1, 0); // vibrato off
  for (long i = 0; i < seconds * 48000; i++) {
    const float sample = instrument->tick();
    std::fwrite(&sample, sizeof sample, 1, stdout);
  }
  return 0;
}

int main(int, char **argv) {
  stk::Stk::setSampleRate(48000);
  if (std::string(argv[1]) == "speed") return speed(std::atol(argv[2]));
  return note(argv[2], std::atof(argv[3]), std::atof(argv[4]));
}
