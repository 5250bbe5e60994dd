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
export interface Climate {
  temperature: number;
  humidity: number;
}

export const ROOM: Climate = { temperature: 20, humidity: 50 };

/** Dry air at 0 °C: m/s, kg/m³ and Pa·s. */
const DRY = { soundSpeed: 331.45, density: 1.2929, viscosity: 1.708e-5 };
/** The relative changes for a unit share of vapour, whose molar mass is 0.622 of air's, and for a degree. */
const CHANGE = { soundSpeed: 0.16, density: -0.378, viscosity: 0.0029 };

const warmthOf = ({ temperature }: Climate): number => (temperature + 273.15) / 273.15;

/** The share of the molecules that are water, from the Magnus formula for its saturation pressure. */
const vapourOf = ({ temperature, humidity }: Climate): number =>
  ((humidity / 100) * 611.2 * Math.exp((17.62 * temperature) / (243.12 + temperature))) / 101_325;

export const soundSpeedIn = (climate: Climate): number =>
  DRY.soundSpeed * Math.sqrt(warmthOf(climate)) * (1 + CHANGE.soundSpeed * vapourOf(climate));

export const densityIn = (climate: Climate): number =>
  (DRY.density * (1 + CHANGE.density * vapourOf(climate))) / warmthOf(climate);

export function airAt(climate: Climate): Air {
  const density = densityIn(climate);
  const viscosity = (DRY.viscosity * (1 + CHANGE.viscosity * climate.temperature)) / density;
  return { soundSpeed: soundSpeedIn(climate), density, viscosity };
}

/** Zc = ρc/S in Pa·s/m³, for a radius in millimetres. */
export const tubeImpedance = (climate: Climate, radius: number): number =>
  (densityIn(climate) * soundSpeedIn(climate)) / (Math.PI * (radius / 1000) ** 2);

/** A clarinet’s, in millimetres. */
export const REFERENCE_RADIUS = 7.5;

/** Zc of a tube of that radius, which stands in where a resonator has none of its own. Our choice. */
export const REFERENCE_TUBE = tubeImpedance(ROOM, REFERENCE_RADIUS);
