export interface Preset {
  name: string;
  summary: string;
  /** A playable instrument, as opposed to a paper's figure. */
  playable?: boolean;
  patch: object;
}
