// The allpass as a spring. Both compilers read this file.

/** Eq 11, with the spring's stiffness in units of αR₀. */
export function coefficientOf(stiffness: number): number {
  return (stiffness - 1) / (stiffness + 1);
}

export function stiffnessOf(coefficient: number): number {
  return (1 + coefficient) / (1 - coefficient);
}

/** The coefficient of the same spring at a higher rate, which raises α. */
export function oversampledCoefficient(coefficient: number, oversampling: number): number {
  return oversampling === 1 ? coefficient : coefficientOf(stiffnessOf(coefficient) / oversampling);
}
