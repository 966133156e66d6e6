interface NodeActions {
  open(id: string): void;
  focus(node: Element): void;
}

// diagram0-flowchart-n3-7
const NODE_ID = /flowchart-(n\d+)-\d+$/;

/** Makes links of the given nodes, for the mouse, the keyboard and screen readers, in top-to-bottom order. */
export function linkNodes(svg: SVGSVGElement, ids: readonly string[], actions: NodeActions): void {
  const top = (node: Element) => node.getBoundingClientRect().top;
  for (const node of [...svg.querySelectorAll<SVGGElement>('g.node')].sort((a, b) => top(a) - top(b))) {
    node.parentNode?.append(node);
    const id = NODE_ID.exec(node.id)?.[1];
    if (!id || !ids.includes(id)) continue;
    node.tabIndex = 0;
    node.role = 'link';
    node.ariaLabel = node.querySelector('p')?.innerText.replaceAll('\n', ', ') ?? node.textContent;
    node.addEventListener('click', () => actions.open(id));
    node.addEventListener('keyup', ({ key }) => {
      if (key === 'Tab') actions.focus(node);
    });
    node.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter' || key === ' ') actions.open(id);
    });
  }
}
