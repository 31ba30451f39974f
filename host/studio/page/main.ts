import { PATHS } from '../paths.ts';
import { BoardPanel } from './board-panel.ts';
import { connectControls } from './controls.ts';
import { element, notify, onClick } from './dom.ts';
import { connectDownloads } from './downloads.ts';
import { ListenBar } from './listen-bar.ts';
import { connectFiles } from './open-files.ts';
import { connectPlots } from './plots.ts';
import { Project } from './project.ts';

const project = new Project(await (await fetch(PATHS.start)).json());
const listenBar = new ListenBar(project);
new BoardPanel(project);
connectControls(project);
connectPlots(project);
connectDownloads(project);
connectFiles(project, (file) => listenBar.open(file));
onClick('dismiss', () => {});
project.change({});

const SHORTCUTS = new Map([
  ['p', () => listenBar.togglePlaying()],
  ['x', () => listenBar.toggleSide()],
  ['l', () => element('level').focus()],
  ['escape', () => notify('')],
]);

document.addEventListener('keydown', ({ key, target, ctrlKey, metaKey, altKey, repeat }) => {
  const typing = (target as Element).matches('select, [type=text]');
  if (!(typing || ctrlKey || metaKey || altKey || repeat)) SHORTCUTS.get(key.toLowerCase())?.();
});
