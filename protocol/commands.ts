// The commands that the native menu, the keyboard and the list of shortcuts share.

export interface CommandInfo {
  label: string;
  menu: 'File' | 'Edit' | 'Play' | 'View' | 'Help';
  /** In Electron's notation. */
  keys: string;
}

export const COMMANDS = {
  open: { label: 'Open or import…', menu: 'File', keys: 'CmdOrCtrl+O' },
  save: { label: 'Save patch', menu: 'File', keys: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save patch as…', menu: 'File', keys: 'CmdOrCtrl+Shift+S' },
  exportPatch: { label: 'Export patch as a file…', menu: 'File', keys: 'CmdOrCtrl+E' },
  undo: { label: 'Undo', menu: 'Edit', keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', menu: 'Edit', keys: 'CmdOrCtrl+Shift+Z' },
  play: { label: 'Play or stop', menu: 'Play', keys: 'Space' },
  restart: { label: 'Restart from rest', menu: 'Play', keys: 'Shift+Space' },
  lift: { label: 'Lift the bow or stop the breath', menu: 'Play', keys: 'B' },
  silence: { label: 'All notes off', menu: 'Play', keys: 'Escape' },
  step: { label: 'Take one step', menu: 'Play', keys: '.' },
  record: { label: 'Record or stop recording', menu: 'Play', keys: 'R' },
  keep: { label: 'Keep the last 30 seconds', menu: 'Play', keys: 'Shift+R' },
  marker: { label: 'Add a marker', menu: 'Play', keys: 'M' },
  swap: { label: 'Hear the recording or the model', menu: 'Play', keys: 'C' },
  bench: { label: 'Bench', menu: 'View', keys: '1' },
  steady: { label: 'Steady states', menu: 'View', keys: '2' },
  maps: { label: 'Maps', menu: 'View', keys: '3' },
  sessions: { label: 'Sessions', menu: 'View', keys: '4' },
  figures: { label: 'Figures', menu: 'View', keys: '5' },
  workshop: { label: 'Workshop', menu: 'View', keys: '6' },
  freeze: { label: 'Freeze the scopes', menu: 'View', keys: 'V' },
  nextPanel: { label: 'Go to the next panel', menu: 'View', keys: 'F6' },
  previousPanel: { label: 'Go to the previous panel', menu: 'View', keys: 'Shift+F6' },
  shortcuts: { label: 'Keyboard shortcuts', menu: 'Help', keys: 'F1' },
} as const satisfies Record<string, CommandInfo>;

export type Command = keyof typeof COMMANDS;
