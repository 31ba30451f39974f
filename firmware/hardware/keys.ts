import type { KeyName } from '../../boards/profile.ts';
import { config } from '../image.ts';

const DEBOUNCE_MS = 25;
const LONG_PRESS_SECONDS = 0.8;

/**
 * Reports a key when it is let go, so a stuck key does nothing. `up` and `down` together stand for `mute`, or
 * with a long press for `bypass`, as some boards have only those two. Returns a function that stops watching.
 */
export function watchKeys(onKey: (key: KeyName, long: boolean) => void): () => void {
  const pins = config.board.keys;
  let held: KeyName[] = [];
  let pressed: KeyName[] = [];
  let since = 0;

  const released = (long: boolean): void => {
    if (pressed.length === 1) onKey(pressed[0], long);
    else if (pressed.sort().join() === 'down,up') onKey(long ? 'bypass' : 'mute', false);
    pressed = [];
  };

  const watches = (Object.keys(pins) as KeyName[]).map((key) => {
    const pin = pins[key] as number;
    pinMode(pin, config.board.keyPullUps ? 'input' : 'input_pullup');
    const onEdge = (edge: { state: boolean; time: number }): void => {
      held = held.filter((other) => other !== key);
      if (!edge.state) {
        held.push(key);
        if (pressed.indexOf(key) < 0) pressed.push(key);
        since = edge.time;
      } else if (held.length === 0) {
        released(edge.time - since >= LONG_PRESS_SECONDS);
      }
    };
    return setWatch(onEdge, pin, { repeat: true, edge: 'both', debounce: DEBOUNCE_MS });
  });
  return () => {
    for (const watch of watches) clearWatch(watch);
  };
}
