import { type FromPage, type ShownDiagram, toPage } from './messages';
import { linkNodes } from './nodes';
import { exportSvg, renderDiagram } from './render';
import { Viewport } from './viewport';

const host = acquireVsCodeApi();
const post = (message: FromPage) => host.postMessage(message);

const canvas = element('canvas');
const viewport = new Viewport(element('viewport'), canvas);
let shown: ShownDiagram | undefined;
// Mermaid keeps global state while it renders, so one job runs at a time.
let jobs = Promise.resolve();

element('zoom-in').addEventListener('click', () => viewport.zoomIn());
element('zoom-out').addEventListener('click', () => viewport.zoomOut());
element('fit').addEventListener('click', () => viewport.fit());

window.addEventListener('message', (event) => {
  const { data: message } = toPage.safeParse(event.data);
  if (message?.type === 'export') {
    enqueue(sendSvg);
  } else if (message) {
    shown = message.type === 'show' ? message : undefined;
    enqueue(draw);
  }
});

// VS Code writes the theme's colours into the root's style, and the diagram has its own copy of them.
new MutationObserver(() => enqueue(draw)).observe(document.documentElement, { attributeFilter: ['style'] });

post({ type: 'ready' });

async function draw(): Promise<void> {
  const diagram = shown;
  if (!diagram) {
    showNotice('Analyze a stack trace to see its failure path here.');
    return;
  }
  const svg = await renderDiagram(diagram.mermaid);
  showNotice('');
  canvas.replaceChildren(svg);
  element('value-legend').hidden = !diagram.hasValuePath;
  linkNodes(svg, diagram.linkedNodes, {
    open: (node) => post({ type: 'open', node }),
    focus: (node) => viewport.reveal(node),
  });
  viewport.present(
    ['.exception', '.crash', '.producer'].flatMap((kind) => svg.querySelector(`.node${kind}`) ?? []),
  );
}

function sendSvg(): void {
  const svg = canvas.querySelector('svg');
  if (svg) post({ type: 'exported', svg: exportSvg(svg) });
}

function enqueue(job: () => void | Promise<void>): void {
  jobs = jobs
    .then(job)
    .catch((error: unknown) => showNotice(`The diagram could not be drawn: ${String(error)}`));
}

function showNotice(text: string): void {
  canvas.replaceChildren();
  element('notice').textContent = text;
  element('footer').hidden = text !== '';
}

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}
