/** Air at atmospheric pressure, in SI units. */
export interface Air {
  soundSpeed: number;
  density: number;
  /** Kinematic viscosity. */
  viscosity: number;
}

export const PRANDTL = 0.71;
export const HEAT_RATIO = 1.402;

/** `temperature` is in °C, and `humidity` is relative, in per cent. */
export function airAt({ temperature, humidity }: { temperature: number; humidity: number }): Air {
  const warmth = (temperature + 273.15) / 273.15;
  // The share of the molecules that are water, which is lighter than air, from the Magnus formula.
  const vapour =
    ((humidity / 100) * 611.2 * Math.exp((17.62 * temperature) / (243.12 + temperature))) / 101_325;
  const density = (1.2929 * (1 - 0.378 * vapour)) / warmth;
  return {
    soundSpeed: 331.45 * Math.sqrt(warmth) * (1 + 0.16 * vapour),
    density,
    viscosity: (1.708e-5 * (1 + 0.0029 * temperature)) / density,
  };
}
