import assert from 'node:assert/strict';
import fc from 'fast-check';
import { drawDiagram } from '../../../src/core/diagram/diagram';
import { Graph } from '../../../src/core/diagram/graph';
import { writeMermaid } from '../../../src/core/diagram/mermaid';
import { analysisOf, traceThrough } from '../../support/analysis';

/** Each edge as `from ARROW label to`, with nodes by their titles. */
function edgesOf({ mermaid }) {
  const plain = (label) =>
    label.replace(/<[^>]+>/g, '').replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code));
  const titles = new Map(
    [...mermaid.matchAll(/^ {2}(n\d+)[[({]+"(?:<b>(.*?)<\/b>|([^"]*))/gm)].map(([, id, bold, quiet]) => [
      id,
      plain(bold ?? quiet),
    ]),
  );
  return [...mermaid.matchAll(/^ {2}(n\d+) (\S+?)(?:\|"(.*)"\|)? (n\d+)$/gm)].map(
    ([, from, arrow, label, to]) =>
      [titles.get(from), arrow, label && plain(label), titles.get(to)].filter(Boolean).join(' '),
  );
}

describe('the diagram', () => {
  it('runs from the entry to the exception, with library runs folded', async () => {
    const { failure } = await analysisOf(traceThrough(['crash', 'lib:a', 'lib:b', 'main', 'lib:start']));
    assert.deepEqual(edgesOf(drawDiagram({ failure })), [
      'main --> ⋯ 2 library frames',
      '⋯ 2 library frames --> crash',
      'crash ==> Error',
    ]);
  });

  it('keeps both ends of a long stack, and counts what it leaves out', async () => {
    const { failure } = await analysisOf(traceThrough(Array.from({ length: 200 }, (_, n) => `f${n}`)));
    assert.deepEqual(edgesOf(drawDiagram({ failure })).slice(0, 3), [
      'f199 --> f198',
      'f198 --> ⋯ 194 more frames',
      '⋯ 194 more frames --> f3',
    ]);
  });

  it("joins a Python cause to its wrapper's callers", async () => {
    const { failure } = await analysisOf(`Traceback (most recent call last):
  File "/app/a.py", line 5, in load
  File "/app/a.py", line 2, in read
KeyError: 'k'

The above exception was the direct cause of the following exception:

Traceback (most recent call last):
  File "/app/a.py", line 10, in main
  File "/app/a.py", line 7, in load
ValueError: no`);
    assert.deepEqual(edgesOf(drawDiagram({ failure })), [
      'main --> load',
      'load --> read',
      'KeyError ==> causes ValueError',
      'read ==> KeyError',
    ]);
  });

  it('shows a producer off the stack, and the real condition with both of its branches', async () => {
    const project = `
      //- a.js
      function find(id) {
        return null;
      }
      function ship(order) {
        if (!order) throw new Error('no order');
        return order.id;
      }
      function main() {
        const order = find(1);
        return ship(order);
      }
    `;
    const diagram = drawDiagram(
      await analysisOf(
        'Error: no order\n    at ship (/app/a.js:5:21)\n    at main (/app/a.js:10:10)',
        project,
      ),
    );
    const edges = edgesOf(diagram);
    for (const edge of [
      'find -.-> find(1) main',
      'main -.-> order ship',
      'ship --> !order',
      '!order ==> true Error',
    ]) {
      assert.ok(edges.includes(edge), `${edge} is not among ${edges.join('; ')}`);
    }
    assert.ok(edges.some((edge) => edge.startsWith('!order --> false')));
    assert.ok([...diagram.places.values()].some(({ line }) => line === 2));
  });

  it('shows the services that a request went through', async () => {
    const { failure } = await analysisOf(traceThrough(['charge']));
    failure.production = {
      source: 'log',
      services: ['gateway'],
      hops: [{ service: 'gateway' }, { service: 'billing', failedFirst: true }],
    };
    assert.deepEqual(edgesOf(drawDiagram({ failure })).slice(0, 2), [
      'gateway --> billing',
      'gateway --> charge',
    ]);
  });

  it('masks a secret that shortening would have cut in half', async () => {
    const { failure } = await analysisOf(
      traceThrough(['a'], `Error: ${'x '.repeat(58)}postgres://app:hunter2hunter2@db/shop`),
    );
    assert.doesNotMatch(drawDiagram({ failure }).mermaid, /hunter/);
  });

  it('lets no text out of its label', () => {
    const syntax = fc.constantFrom(
      '"',
      '`',
      '<',
      '>',
      '\n',
      '%%',
      '#',
      ';',
      ']',
      '|',
      '&',
      '$$',
      '\\',
      'end',
      'a',
      ' ',
    );
    const staysInside = (title) => {
      const graph = new Graph();
      graph.add({ kind: 'frame', title });
      assert.match(
        writeMermaid(graph),
        /^flowchart TD\n {2}n0\["<b>(?:[a-z ]|#\d+;|…|<\/?code>)+<\/b>"\]:::frame$/,
      );
    };
    fc.assert(fc.property(fc.string({ unit: syntax, maxLength: 20 }), staysInside), {
      seed: 1,
      numRuns: 300,
    });
  });
});
