export { bowString, excessForce, setBridge, setStroke, startStroke } from './bowed-string';
export { aimContact, bindContact, contactFade, setCurve, solveContact, solveContacts } from './contact';
export { correlate, dot, multiplySpectra, pull, resonate } from './convolution';
export { meshStep, sumOfSquares } from './mesh';
export { aimHole, applyHoles, factoriseHoles, holeEnergy, placeHole, placeRow } from './toneholes';
export { webster, websterWithLoss } from './webster';
