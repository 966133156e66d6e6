import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { diskProject } from '../support/project';
import { reproductionIn } from '../support/reproduction';

const JUNIT = ['platform-console', 'jupiter-api', 'jupiter-engine']
  .map((name) => `/usr/share/java/junit-${name}.jar`)
  .concat('/usr/share/java/apiguardian-api.jar', '/usr/share/java/opentest4j.jar', 'out')
  .join(':');

/**
 * The generated test must be red with the trace's failure, red for another reason after `slip`,
 * and green after `fix`, with no edit of its own.
 */
function check(name, { project, crash, command, program, path, level = 'unit', slip, fix }) {
  it(name, async function () {
    this.timeout(180_000);
    const root = diskProject(project);
    symlinkSync(join(__dirname, '../../node_modules'), join(root, 'node_modules'), 'junction');
    const { test, edit, expect } = await reproductionIn(root, crash, command);
    assert.deepEqual([test.path, test.level], [path, level]);
    assert.equal((await expect('reproduced')).argv[0], program);
    const [file, bug, fixed] = fix;
    edit(file, bug, slip);
    await expect('other-failure');
    edit(file, slip, fixed);
    await expect('passed');
  });
}

describe('a generated test goes from red to green', () => {
  const commonJs = (manifest) => ({
    project: `
      //- package.json
      ${JSON.stringify(manifest)}
      //- src/format.js
      exports.stamp = function (slot, zone) {
        return slot.room.toUpperCase() + ' at ' + (slot.hour + zone.offset).toFixed(0);
      };
      //- src/agenda.js
      const { stamp } = require('./format');
      class Agenda {
        constructor(zone) {
          this.zone = zone;
        }
        today(slots) {
          return slots.map((slot) => stamp(slot, this.zone));
        }
        async remind({ slots }) {
          const early = slots.filter((slot) => slot.hour > 17);
          return early.length > 0 ? stamp(slots[0]) : '';
        }
      }
      module.exports = { Agenda };
      //- main.js
      const { Agenda } = require('./src/agenda');
      new Agenda({ offset: 2 }).remind({ slots: [{ room: 'Oslo', hour: 19 }] });
    `,
    crash: ['node', 'main.js'],
    path: 'test/agenda.test.js',
    slip: 'stomp(slots[0])',
    fix: ['src/agenda.js', 'stamp(slots[0])', 'stamp(slots[0], this.zone)'],
  });
  check('with node:test', { ...commonJs({}), program: 'node' });
  check('with Mocha', { ...commonJs({ scripts: { test: 'mocha' } }), program: 'mocha' });
  check('with Jest', { ...commonJs({ devDependencies: { jest: '*' } }), program: 'jest' });

  check('at the handler level, with a request and a response', {
    project: `
      //- package.json
      {}
      //- src/format.js
      exports.stamp = function (slot, zone) {
        return slot.room.toUpperCase() + ' at ' + (slot.hour + zone.offset).toFixed(0);
      };
      //- src/reminders.js
      const { stamp } = require('./format');
      function remind(request, response) {
        const text = stamp(request.body.slot);
        response.status(201).json({ text });
      }
      module.exports = { remind };
      //- main.js
      const { remind } = require('./src/reminders');
      const routes = new Map();
      const app = { post: (path, handler) => routes.set(path, handler) };
      app.post('/reminders', remind);
      setImmediate(routes.get('/reminders'), { body: { slot: { room: 'Oslo', hour: 19 } } }, {});
    `,
    crash: ['node', 'main.js'],
    program: 'node',
    path: 'test/reminders.test.js',
    level: 'handler',
    slip: 'stomp(request.body.slot)',
    fix: ['src/reminders.js', 'stamp(request.body.slot)', 'stamp(request.body.slot, { offset: 2 })'],
  });

  const typeScript = (manifest) => ({
    project: `
      //- package.json
      ${JSON.stringify({ type: 'module', ...manifest })}
      //- src/types.ts
      export interface Seat { row: number; tier: 'stalls' | 'gallery'; note?: string }
      export interface Booking { guest: { name: string }; seats: Seat[] }
      //- src/prices.ts
      export function priceOf(row: number) {
        if (row < 10) return { cents: 900 };
        if (row < 30) return { cents: 500 };
      }
      //- src/invoice.ts
      import { priceOf } from './prices.js';
      import type { Booking, Seat } from './types.js';
      function line(seat: Seat): string {
        const price = priceOf(seat.row);
        return seat.tier + price.cents;
      }
      export default function invoice(booking: Booking): string[] {
        return [booking.guest.name, ...booking.seats.map((seat) => line(seat))];
      }
      //- main.ts
      import invoice from './src/invoice.js';
      invoice({ guest: { name: 'Guest' }, seats: [{ row: 44, tier: 'gallery' }] });
    `,
    crash: ['node', '--import', 'tsx', 'main.ts'],
    path: 'test/invoice.test.ts',
    slip: 'throw new RangeError("no such row");',
    fix: ['src/prices.ts', 'if (row < 30) return { cents: 500 };', 'return { cents: 500 };'],
  });
  check('with Vitest, in TypeScript', { ...typeScript({ scripts: { test: 'vitest' } }), program: 'vitest' });
  check('with node:test, in TypeScript', {
    ...typeScript({ devDependencies: { tsx: '*' } }),
    program: 'node',
  });

  const python = (requirements) => ({
    project: `
      //- requirements.txt
      ${requirements}
      //- kennel/__init__.py
      //- kennel/tags.py
      def engrave(dog, keeper, *, font):
          return f"{dog['name'].upper()} {keeper.phone} {font}"
      //- kennel/desk.py
      from .tags import engrave

      class Desk:
          def __init__(self, keeper):
              self.keeper = keeper

          def adopt(self, dog):
              return engrave(dog, self.keeper, font="serif")

          async def board(self, dog, *, nights):
              if nights > 3:
                  return engrave(dog, None, font="sans")
              return ""
      //- main.py
      import asyncio
      from kennel.desk import Desk
      asyncio.run(Desk(object()).board({"name": "Rex"}, nights=9))
    `,
    crash: ['python3', 'main.py'],
    program: 'python3',
    path: 'tests/test_desk.py',
    slip: 'dog, self.kipper,',
    fix: ['kennel/desk.py', 'dog, None,', 'dog, self.keeper,'],
  });
  check('with pytest', python('pytest'));
  check('with unittest', python(''));

  check('with JUnit 5', {
    project: `
      //- test.sh
      javac -g -cp ${JUNIT} -d out $(find src -name '*.java') &&
        java -cp ${JUNIT} org.junit.platform.console.ConsoleLauncher --scan-classpath out
      //- src/main/java/ferry/fares/Fare.java
      package ferry.fares;
      public record Fare(String label, long cents) {}
      //- src/main/java/ferry/Booth.java
      package ferry;
      import ferry.fares.Fare;
      import java.util.List;
      public class Booth {
          private final List<Fare> fares;
          public Booth(List<Fare> fares) {
              this.fares = fares;
          }
          public String ticket(double metres) {
              return fareFor(metres).label();
          }
          private Fare fareFor(double metres) {
              if (metres <= 6) {
                  return fares.get(0);
              }
              return null;
          }
          public static void main(String[] args) {
              new Booth(List.of(new Fare("car", 1200))).ticket(12.5);
          }
      }
    `,
    crash: ['sh', '-c', 'javac -g -d out $(find src -name "*.java") && java -cp out ferry.Booth'],
    command: ['sh', 'test.sh'],
    program: 'sh',
    path: 'src/test/java/ferry/BoothTest.java',
    slip: 'return fares.get(9);',
    fix: ['src/main/java/ferry/Booth.java', 'return null;', 'return fares.get(fares.size() - 1);'],
  });

  check('with go test', {
    project: `
      //- go.mod
      module example.com/lift

      go 1.19
      //- floors/floors.go
      package floors

      type Floor struct{ Name string }

      func Find(level int) *Floor {
      	if level >= 0 {
      		return &Floor{Name: "above"}
      	}
      	return nil
      }
      //- panel/panel.go
      package panel

      import (
      	"context"

      	"example.com/lift/floors"
      )

      type Panel struct {
      	Presses map[string]int
      }

      func (p *Panel) Press(ctx context.Context, levels []int) error {
      	for _, level := range levels {
      		floor := floors.Find(level)
      		p.Presses[floor.Name]++
      	}
      	return ctx.Err()
      }
      //- main.go
      package main

      import (
      	"context"

      	"example.com/lift/panel"
      )

      func main() {
      	(&panel.Panel{Presses: map[string]int{}}).Press(context.TODO(), []int{-2})
      }
    `,
    crash: ['go', 'run', '.'],
    program: 'go',
    path: 'panel/panel_test.go',
    slip: 'return basement',
    fix: ['floors/floors.go', 'return nil', 'return &Floor{Name: "below"}'],
  });
});
