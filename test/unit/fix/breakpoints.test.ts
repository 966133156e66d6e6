import assert from 'node:assert/strict';
import { planBreakpoints } from '../../../src/core/fix/breakpoints';
import { markedFailure, reading } from '../../support/marked-failure';

function check(name, project, error, expected, line?) {
  it(name, async () => {
    const { analysis, codebase } = await markedFailure(project, error);
    const place = line && { path: analysis.trail.value.place.path, line };
    const plan = await planBreakpoints(analysis, { place }, codebase);
    const shown = plan.map(
      ({ place, condition, logMessage }) => `${place.line} ${condition ? `if ${condition}` : logMessage}`,
    );
    assert.deepEqual(shown, expected);
  });
}

const OMITTED = `//- a.js
function tag(flight) {
  return flight.«1»gate;
}
function label(bag, flight) {
  return «2»tag(flight);
}
function transfer(bag) {
  return «3»label(bag);
}
`;

describe('planBreakpoints', () => {
  check('stops on the bad value, and logs where there is none to test', OMITTED, reading('gate'), [
    '2 if flight === undefined',
    '5 if flight === undefined',
    '8 transfer: bag = {bag}',
  ]);
  check(
    'goes back only as far as the hypothesis',
    OMITTED,
    reading('gate'),
    ['2 if flight === undefined', '5 if flight === undefined'],
    5,
  );
  check(
    'takes no object that holds the value for the value',
    '//- a.js\nfunction tag(trip) {\n  return trip.flight.«1»gate;\n}\nfunction transfer(bag) {\n  const trip = { bag };\n  return «2»tag(trip);\n}\n',
    reading('gate'),
    ['2 if trip.flight === undefined', '6 transfer: trip = {trip}', '5 transfer: bag = {bag}'],
  );
  check(
    'calls nothing',
    '//- a.js\nfunction next(queue) {\n  return queue.shift().«1»gate;\n}\n',
    reading('gate'),
    ['2 next: queue = {queue}'],
  );
  check(
    'takes a missing key from the code, not from the trace',
    '//- a.py\ndef price(key):\n    prices = {"tea": 1}\n    «1»return prices[key]\n',
    `KeyError: '__import__("os")'`,
    ['3 if key not in prices'],
    3,
  );
  check(
    'stops on the guard of an error that was thrown on purpose',
    '//- a.py\ndef charge(fee):\n    if not fee > 0:\n        «1»raise ValueError("bad fee")\n',
    'ValueError: bad fee',
    ['2 if not fee > 0', '3 charge: fee = {fee}'],
    3,
  );
  check(
    'writes Go',
    '//- a.go\npackage a\nfunc name(pet *Pet) string { «1»return pet.Name }\nfunc show() { «2»name(nil) }\n',
    'panic: runtime error: invalid memory address or nil pointer dereference',
    ['2 if pet == nil', '3 show: reached'],
  );
});
