// Moving the focus from panel to panel.

const FOCUSABLE = ['[role=application], [tabindex="0"]', 'input, select, button, summary'];

export function focusPanel(step: 1 | -1): void {
  const enlarged = document.querySelector('.enlarged');
  const panels = [...document.querySelectorAll<HTMLElement>('main section.card')].filter(
    (panel) => !enlarged || panel === enlarged || !enlarged.closest('.workspace > *')?.contains(panel),
  );
  const now = panels.findIndex((panel) => panel.contains(document.activeElement));
  const next = panels.at((now < 0 ? Math.min(step, 0) : now + step) % panels.length);
  const target = FOCUSABLE.map((kind) => next?.querySelector<HTMLElement>(kind)).find(Boolean) ?? next;
  target?.focus({ focusVisible: true } as FocusOptions);
}
