export const VIEWS = ['bench', 'steady', 'maps', 'sessions', 'figures'] as const;

/** Which view and which dialog are showing. */
export const showing: { view: (typeof VIEWS)[number]; dialog?: 'saveAs' | 'shortcuts' } = $state({
  view: 'bench',
});
