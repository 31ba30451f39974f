import { type Adjustment, wheelStepper } from './adjustment.ts';
import type { LoopPlayer } from './player.ts';
import { element } from './view.ts';

/** Each is also the id of a button. */
const ACTIONS = ['play-a', 'play-b', 'louder', 'softer', 'pause', 'match', 'skip'] as const;
type Action = (typeof ACTIONS)[number] | 'switch';

const KEYS: Record<string, Action | undefined> = {
  a: 'play-a',
  arrowleft: 'play-a',
  b: 'play-b',
  arrowright: 'play-b',
  ' ': 'switch',
  arrowup: 'louder',
  arrowdown: 'softer',
  p: 'pause',
  escape: 'pause',
  enter: 'match',
};

function listen(act: (action: Action) => void, signal: AbortSignal): void {
  const stepOf = wheelStepper();
  const onKey = (event: KeyboardEvent): void => {
    const action = KEYS[event.key.toLowerCase()];
    const pressesButton =
      (action === 'switch' || action === 'match') && event.target instanceof HTMLButtonElement;
    if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat || action === 'louder' || action === 'softer') act(action);
  };
  const onWheel = (event: WheelEvent): void => {
    // With Ctrl the wheel zooms.
    if (event.ctrlKey) return;
    event.preventDefault();
    const step = stepOf(event);
    if (step) act(step > 0 ? 'louder' : 'softer');
  };
  document.addEventListener('keydown', onKey, { signal });
  element('trial').addEventListener('wheel', onWheel, { signal, passive: false });
  for (const action of ACTIONS) {
    const onClick = (event: MouseEvent): void => {
      // After a click of the mouse, Space and Enter go back to switching and answering.
      if (event.detail > 0) element('control').focus();
      act(action);
    };
    element(action).addEventListener('click', onClick, { signal });
  }
}

/** Lets the listener work on a trial whose sounds are loaded, until they answer or skip the practice. */
export function runTrial(
  trial: Adjustment,
  player: LoopPlayer,
  startPaused: boolean,
): Promise<'match' | 'skip'> {
  const listening = new AbortController();
  const show = (hint = ''): void => {
    if (trial.paused) player.mute();
    else player.hear(trial.side === 'a' ? 0 : 1, trial.gainDb);
    for (const side of ['a', 'b'])
      element(`play-${side}`).setAttribute('aria-pressed', String(!trial.paused && trial.side === side));
    element('trial').dataset.state = trial.paused ? 'paused' : 'playing';
    element('pause-label').textContent = trial.paused ? 'Resume' : 'Pause';
    element('hint').textContent = trial.paused ? 'Paused. Take as long as you like.' : hint;
  };
  const pause = (): void => {
    trial.pause(performance.now());
    show();
  };

  return new Promise((resolve) => {
    const finish = (outcome: 'match' | 'skip'): void => {
      pause();
      listening.abort();
      player.stop();
      element('trial').dataset.state = 'waiting';
      element('hint').textContent = '';
      resolve(outcome);
    };
    const actions: Record<Action, () => void> = {
      'play-a': () => select('a'),
      'play-b': () => select('b'),
      switch: () => select(trial.side === 'a' ? 'b' : 'a'),
      louder: () => show(trial.turn(1) ? '' : 'B goes no louder.'),
      softer: () => show(trial.turn(-1) ? '' : 'B goes no softer.'),
      pause: () => (trial.paused ? resume() : pause()),
      match: () =>
        trial.paused || trial.switches === 0 ? show('Listen to B before you answer.') : finish('match'),
      skip: () => finish('skip'),
    };
    const select = (side: 'a' | 'b'): void => {
      trial.select(side);
      show();
    };
    const resume = (): void => {
      trial.resume(performance.now());
      show();
    };

    listen((action) => actions[action](), listening.signal);
    document.addEventListener('visibilitychange', () => document.hidden && pause(), {
      signal: listening.signal,
    });
    element('control').focus();
    if (startPaused || document.hidden) show();
    else resume();
  });
}
