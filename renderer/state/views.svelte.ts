export const VIEWS = ['bench', 'steady', 'maps', 'sessions', 'figures', 'workshop'] as const;

/** Which view and which dialog are showing, and which panel is enlarged. */
export const showing: { view: (typeof VIEWS)[number]; dialog?: 'saveAs' | 'shortcuts'; enlarged?: string } =
  $state({
    view: 'bench',
  });
