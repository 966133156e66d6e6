import mermaid from 'mermaid';

let renders = 0;

/** Draws at natural size, in the editor's colours. They are written into the SVG, so a saved copy keeps them. */
export async function renderDiagram(text: string): Promise<SVGSVGElement> {
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    theme: 'base',
    themeVariables: { fontFamily: themeValue('font-family'), fontSize: '13px' },
    themeCSS: themeCss(),
    flowchart: { useMaxWidth: false, nodeSpacing: 24, rankSpacing: 30, padding: 8, wrappingWidth: 220 },
  });
  const { svg } = await mermaid.render(`diagram${renders++}`, text);
  const drawn = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg');
  if (!drawn) throw new Error('Mermaid returned no picture.');
  return drawn;
}

export function exportSvg(svg: SVGSVGElement): string {
  svg.style.background = themeValue('editor-background');
  const text = new XMLSerializer().serializeToString(svg);
  svg.style.background = '';
  return text;
}

function themeCss(): string {
  const text = themeValue('editor-foreground');
  const quiet = themeValue('descriptionForeground');
  const page = themeValue('editor-background');
  const tint = (colour: string) => `color-mix(in srgb, ${themeValue(colour)} 14%, ${page})`;
  const shape = ':is(rect, polygon, path)';
  return `
    .node ${shape} { fill: ${themeValue('editorWidget-background')} !important; stroke: ${quiet} }
    .node:is(.fold, .normal) ${shape} { fill: ${page} !important }
    .node.producer ${shape} { fill: ${tint('backtrail-producer')} !important }
    .node.exception ${shape} { fill: ${tint('backtrail-crash')} !important }
    .label, .label span, .label p, .edgeLabel { color: ${text} !important }
    .label small, .node:is(.fold, .normal) p { color: ${quiet} !important; font-size: 12px }
    .label code { font: 12px ${themeValue('editor-font-family')}; color: inherit; background: none; padding: 0 }
    .edgeLabel, .edgeLabel p, .labelBkg { background: ${page} !important }
    .flowchart-link { stroke: ${quiet} }
    .marker { fill: ${quiet}; stroke: ${quiet} }`;
}

function themeValue(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--vscode-${name}`);
}
