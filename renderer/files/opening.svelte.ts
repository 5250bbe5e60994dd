// Whatever file is dropped or chosen goes where its content belongs.
import { parsePatch } from '../../engine/editing/patches.ts';
import { InputError, messageOf } from '../../engine/errors.ts';
import { parseSavedMap } from '../../engine/analysis/maps/map-file.ts';
import { isSoundFile, kindOfFile, MIDI_FILE, WORKBOOK } from '../../engine/formats/file-kinds.ts';
import { tableSource } from '../../engine/formats/tables/source.ts';
import { decodeText, parseJson } from '../../engine/formats/text.ts';
import { checkFileSize } from '../../engine/limits.ts';
import { childOf } from '../../engine/patch/paths.ts';
import { maps } from '../state/maps.svelte.ts';
import { bench } from '../state/bench.svelte.ts';
import { ask } from '../state/link.ts';
import { complain } from '../state/notices.svelte.ts';
import { score } from '../state/score.svelte.ts';
import { showing } from '../state/views.svelte.ts';
import { obieTable } from '../../engine/formats/obie.ts';
import { recordings } from '../state/recordings.svelte.ts';

export interface TableFile {
  name: string;
  bytes: Uint8Array;
}

const ACCEPTED =
  'The window opens patches and maps, sound files, MIDI files, tables (CSV, plain text or .xlsx), and the files of OpenWInD and WIDesigner.';

class Waiting {
  /** Tables wait here for the user to say what they are. */
  tables: TableFile[] = $state.raw([]);
}

export const waiting = new Waiting();

async function openJson(data: unknown): Promise<void> {
  if (childOf(data, 'plan')) {
    maps.reopen(parseSavedMap(data));
    showing.view = 'maps';
  } else {
    bench.open(parsePatch(data));
    await ask('rememberPatch', {});
  }
}

async function openFile(file: File): Promise<void> {
  checkFileSize(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (
    isSoundFile(bytes) ||
    /\.(wav|aif[fc]?|flac|mp[23]|og[ga]|opus|m4a|aac|webm|caf|au|wma|w64)$/i.test(file.name)
  )
    return recordings.open(file.name, bytes);
  const response = obieTable(bytes);
  const opened = { name: file.name, bytes: response ? new TextEncoder().encode(response) : bytes };
  const kind = kindOfFile(opened.bytes);
  if (kind === MIDI_FILE || (!kind && /\.midi?$/i.test(file.name)))
    return score.open(opened.name, opened.bytes);
  // A damaged workbook is refused here, before its dialog opens.
  const text = kind === WORKBOOK ? tableSource(opened.bytes).text : decodeText(opened.bytes, ACCEPTED);
  if (/^\s*\{/.test(text) || /\.json$/i.test(file.name)) return openJson(parseJson(opened.bytes));
  waiting.tables = [...waiting.tables, opened];
}

/** Holes need their bore, and a chart its holes. */
const turnOf = ({ name }: File): number =>
  /chart|finger|tuning/i.test(name) ? 2 : /hole/i.test(name) ? 1 : 0;

export async function openFiles(files: Iterable<File>): Promise<void> {
  for (const file of [...files].sort((a, b) => turnOf(a) - turnOf(b)))
    await openFile(file).catch((error) => complain(new InputError(`${file.name}: ${messageOf(error)}`)));
}

export function chooseFiles(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => void openFiles(input.files ?? []);
  input.click();
}
