import type { MenuItemConstructorOptions } from 'electron';
import { COMMANDS, type Command, type CommandInfo } from '../../protocol/commands.ts';

export function menuTemplate(
  run: (command: Command) => void,
  platform: NodeJS.Platform,
): MenuItemConstructorOptions[] {
  const items = (menu: CommandInfo['menu']): MenuItemConstructorOptions[] =>
    (Object.entries(COMMANDS) as [Command, CommandInfo][])
      .filter(([, info]) => info.menu === menu)
      .map(([command, { label, keys }]) => ({
        label,
        // The page handles every key itself, so that it can leave text fields alone. macOS cannot show a
        // shortcut without also taking it, so there the plain keys are left out of the menu.
        accelerator: platform === 'darwin' && !keys.startsWith('CmdOrCtrl') ? undefined : keys,
        registerAccelerator: false,
        click: () => run(command),
      }));
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  return [
    ...(platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: 'File',
      submenu: [...items('File'), separator, { role: platform === 'darwin' ? 'close' : 'quit' }],
    },
    {
      label: 'Edit',
      submenu: [
        ...items('Edit'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    { label: 'Play', submenu: items('Play') },
    {
      label: 'View',
      submenu: [
        ...items('View'),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'help', submenu: items('Help') },
  ];
}
