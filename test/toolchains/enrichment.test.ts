import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdits } from '../../src/core/text-edit';
import { diskProject } from '../support/project';
import { analyzeOutput, runProgram } from '../support/run-program';

const PADDING = 'x'.repeat(400);

/** Crashes the program on bad input, applies the edit, and runs it again on bad input and on good. */
function check(name, { project, commands, bad, good, says }) {
  it(name, async () => {
    const root = diskProject(project);
    const run = (input) => {
      writeFileSync(join(root, 'order.txt'), input);
      return runProgram(root, commands);
    };
    const before = run(good);
    const { enrichment } = (await analyzeOutput(root, run(bad).output)).diagnosis.guidance;
    writeFileSync(join(root, enrichment.path), applyEdits(enrichment.base, enrichment.edits));

    const after = run(bad);
    assert.ok(after.failed);
    for (const pattern of says) assert.match(after.output, pattern);
    const note = after.output.split('\n').findLast((line) => says.at(-1).test(line));
    assert.ok(!note.slice(note.lastIndexOf('(in ')).includes('x'.repeat(201)), 'the value is cut short');
    assert.deepEqual(run(good), { failed: false, output: before.output });
  });
}

const json = { bad: `{"id":7,"note":"${PADDING}"}`, good: '{"id":7,"address":{"city":"Oslo"}}' };

describe('the enrichment edit, run for real', () => {
  check('JavaScript: keeps the type, and the scope of a declaration', {
    ...json,
    commands: ['node main.js'],
    says: [/^TypeError: Cannot read/m, /\(in label, order was object \{"id":7/],
    project: `
      //- main.js
      function label(order) {
        const city = order.address.city;
        return city.toUpperCase();
      }
      console.log(label(JSON.parse(require('fs').readFileSync('order.txt', 'utf8'))));
    `,
  });

  check('JavaScript: extends a message that is thrown on purpose', {
    ...json,
    commands: ['node main.js'],
    says: [/^RangeError: no address \(in label, order was object \{"id":7/m],
    project: `
      //- main.js
      function label(order) {
        if (!order.address) throw new RangeError('no address');
        return order.address.city;
      }
      console.log(label(JSON.parse(require('fs').readFileSync('order.txt', 'utf8'))));
    `,
  });

  const withId = (id) => `
    //- main.js
    function label(order) {
      return order.address.city;
    }
    const order = JSON.parse(require('fs').readFileSync('order.txt', 'utf8'));
    order.id = ${id};
    console.log(label(order));
  `;

  check('JavaScript: shows a BigInt', {
    ...json,
    commands: ['node main.js'],
    says: [/^TypeError: Cannot read/m, /\(in label, order was object \{"id":"7"/],
    project: withId('7n'),
  });

  check('JavaScript: keeps the error when the value has a cycle', {
    ...json,
    commands: ['node main.js'],
    says: [/^TypeError: Cannot read/m, /\(in label, order was object that JSON cannot show\)/],
    project: withId('[order]'),
  });

  check('JavaScript: keeps an error whose message is read-only', {
    bad: `{"code":"%${PADDING}"}`,
    good: '{"code":"T3Nsbw=="}',
    commands: ['node main.js'],
    says: [/InvalidCharacterError/, /\(in label, order was object \{"code":"%x/],
    project: `
      //- main.js
      'use strict';
      function label(order) {
        return atob(order.code);
      }
      console.log(label(JSON.parse(require('fs').readFileSync('order.txt', 'utf8'))));
    `,
  });

  check('Python', {
    ...json,
    commands: ['python3 main.py'],
    says: [/^KeyError: 'address'/m, /\(in label, order was dict \{'id': 7/],
    project: `
      //- main.py
      import json

      def label(order):
          city = order["address"]["city"]
          return city.upper()

      print(label(json.load(open("order.txt"))))
    `,
  });

  check('Ruby', {
    ...json,
    commands: ['ruby main.rb'],
    says: [/NoMethodError/, /\(in label, order was Hash \{"id" ?=> ?7/],
    project: `
      //- main.rb
      require 'json'

      def label(order)
        order['address'].fetch('city')
      end

      puts label(JSON.parse(File.read('order.txt')))
    `,
  });

  check('PHP', {
    ...json,
    good: '{"id":7,"address":["Oslo"]}',
    commands: [
      'php -d log_errors=0 -d display_errors=stderr -d error_reporting=1 -d xdebug.mode=off main.php',
    ],
    says: [/TypeError: count\(\)/, /\(in label, \$order was array \{"id":7/],
    project: `
      //- main.php
      <?php
      function label($order) {
          return count($order['address']);
      }
      echo label(json_decode(file_get_contents('order.txt'), true));
    `,
  });

  check('Go: adds the import that it needs', {
    ...json,
    commands: ['go run main.go'],
    says: [/^panic: order.Address is nil \(in label, order was main.Order \{ID:7/m],
    project: `
      //- main.go
      package main

      import (
      \t"encoding/json"
      \t"os"
      )

      type Address struct{ City string }
      type Order struct {
      \tID      int
      \tNote    string
      \tAddress *Address
      }

      func label(order Order) string {
      \treturn order.Address.City
      }

      func main() {
      \tdata, _ := os.ReadFile("order.txt")
      \tvar order Order
      \tjson.Unmarshal(data, &order)
      \tprintln(label(order))
      }
    `,
  });

  const number = { bad: `7${PADDING}`, good: '7' };

  check('Java: keeps the type', {
    ...number,
    commands: ['javac Main.java', 'java Main'],
    says: [/"main" java.lang.NumberFormatException/, /\(in doubled, amount was java.lang.String 7x/],
    project: `
      //- Main.java
      import java.nio.file.*;

      public class Main {
          static int doubled(String amount) {
              int cents = Integer.parseInt(amount);
              return cents * 2;
          }

          public static void main(String[] args) throws Exception {
              System.out.println(doubled(Files.readString(Path.of("order.txt"))));
          }
      }
    `,
  });

  check('C#', {
    ...number,
    commands: ['mcs -debug Main.cs', 'mono --debug Main.exe'],
    says: [/System.FormatException/, /\(in Doubled, amount was String 7x/],
    project: `
      //- Main.cs
      using System.IO;

      class Program
      {
          static int Doubled(string amount)
          {
              var cents = int.Parse(amount);
              return cents * 2;
          }

          static void Main()
          {
              System.Console.WriteLine(Doubled(File.ReadAllText("order.txt")));
          }
      }
    `,
  });
});
