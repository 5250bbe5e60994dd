// What a part is told on each tick.

/** What the player is doing at the end of a tick. */
export interface Playing {
  /** Rises to 1 with the attack and falls to 0 with the release. */
  gate: number;
  /** Rises with the attack like `gate`, but stays up through the release. */
  onset: number;
  /** 1 while the tongue stops the air, or the bow stands still on the string. */
  stopped: number;
  /** −1 is softest, 0 the patch as it stands, and 1 loudest. */
  dynamic: number;
  /** The period as a multiple of the patch's own. */
  stretch: number;
  /** The blowing pressure and the lips' frequency that the note asks for, as multiples of the patch's own. */
  effort: number;
  tension: number;
  /** Index in the fingering chart, or −1 for the holes as they stand. */
  fingering: number;
}

export const AT_REST: Readonly<Playing> = {
  gate: 1,
  onset: 1,
  stopped: 0,
  dynamic: 0,
  stretch: 1,
  effort: 1,
  tension: 1,
  fingering: -1,
};

/** The share of the breath that reaches a wind instrument. */
export const breathOf = ({ gate, stopped }: Playing): number => gate * (1 - stopped);

/** What differs from the last update. A new stretch counts as a change of the resonator. */
export interface Changed {
  exciter: boolean;
  resonator: boolean;
  /** Something that cannot glide, such as a drawing or a choice, has jumped. */
  shape: boolean;
}

/** How far the loudest dynamic takes each control from the patch's own value. All are our choices. */
export const LOUDEST = {
  /** Shares. A reed has little room between its threshold and the pressure that shuts it. */
  reedPressure: 0.2,
  reedOpening: 0.25,
  /** Doublings. */
  lipPressure: 1,
  curveStrength: 0.5,
  jetStrength: 0.8,
  /** More would overblow. */
  jetPressure: 0.3,
  bowSpeed: 1,
  /** More than the speed, because a louder note is also a brighter one. */
  bowForce: 1.3,
  stroke: 1.5,
} as const;
