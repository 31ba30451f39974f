import { describe, expect, it } from 'vitest';
import { Adjustment, wheelStepper } from './adjustment.ts';

describe('an adjustment', () => {
  it('plays B as soon as it is turned, and counts that as a switch', () => {
    const trial = new Adjustment(-3);
    trial.resume(0);
    expect(trial.gainDb).toBe(0);
    trial.turn(1);
    trial.select('b');
    expect([trial.side, trial.gainDb, trial.adjustmentDb, trial.switches]).toEqual(['b', -2.75, 0.25, 1]);
  });

  it('stops at +12 dB, and comes down with the first step back', () => {
    const trial = new Adjustment(6);
    trial.resume(0);
    const moved = Array.from({ length: 500 }, () => trial.turn(1));
    expect([moved.indexOf(false), trial.gainDb]).toEqual([24, 12]);
    trial.turn(-1);
    expect(trial.gainDb).toBe(11.75);
  });

  it('neither moves nor counts time while paused', () => {
    const trial = new Adjustment(0);
    trial.resume(1000);
    trial.pause(3000);
    trial.turn(1);
    trial.pause(5000);
    trial.resume(60_000);
    trial.pause(60_500);
    expect([trial.responseMs, trial.adjustmentDb, trial.switches]).toEqual([2500, 0, 0]);
  });
});

it('the wheel makes one step of a notch however large, and gathers the small moves of a touchpad', () => {
  const stepOf = wheelStepper();
  const events = [
    [-120, 0],
    [5000, 0],
    [-3, 1],
    [15, 0],
    [15, 0],
    [15, 0],
    [30, 0],
    [-30, 0],
    [0, 1],
  ];
  expect(events.map(([deltaY, deltaMode]) => stepOf({ deltaY, deltaMode }) ?? 0)).toEqual([
    1, -1, 1, 0, 0, -1, 0, 0, 0,
  ]);
});
