export { aimReed, setReed, solveReed } from './beating-reed';
export { advanceColumn, blowBore, setColumn, setUnits } from './bore';
export { bowString, excessForce, setBridge, setStroke, startStroke } from './bowed-string';
export { aimContact, bindContact, contactFade, setCurve, solveContact, solveContacts } from './contact';
export { correlate, dot, multiplySpectra, pull, resonate } from './convolution';
export { reflectAtRim, scatter, sumOfSquares } from './mesh';
export { aimHole, applyHoles, factoriseHoles, holeEnergy, placeHole, placeRow } from './toneholes';
export { webster, websterWithLoss } from './webster';
