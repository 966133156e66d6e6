import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

export const VIEW_TYPE = 'backtrail.diagram';

/** The page is fixed text: the diagram reaches it only as a message. */
export function diagramPage(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString('base64');
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  // Mermaid styles its SVG inline.
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource} 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <title>Failure Path</title>
    <link rel="stylesheet" href="${asset('diagram.css')}" />
  </head>
  <body>
    <p id="notice" role="status"></p>
    <main id="viewport" aria-label="Failure path"><div id="canvas"></div></main>
    <footer id="footer" hidden>
      <span class="legend">calls</span>
      <span class="legend" id="value-legend">bad value</span>
      <span id="controls">
        <button id="zoom-out" title="Zoom out (-)" aria-label="Zoom out">−</button>
        <button id="zoom-in" title="Zoom in (+)" aria-label="Zoom in">+</button>
        <button id="fit" title="Fit to the window (0)">Fit</button>
      </span>
    </footer>
    <script nonce="${nonce}" src="${asset('diagram.js')}"></script>
  </body>
</html>`;
}
