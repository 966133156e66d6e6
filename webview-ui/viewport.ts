import { select, type Selection } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';

const MARGIN = 12;
const LARGEST_FIT = 1.1;
const SMALLEST_READABLE = 0.65;
const ZOOM_STEP = 1.25;
const PAN_STEP = 60;

/** Fits, zooms and pans `content` inside `frame`, by pointer and by keyboard. */
export class Viewport {
  private readonly behaviour = zoom<HTMLElement, unknown>().scaleExtent([0.2, 4]).clickDistance(4);
  private readonly selection: Selection<HTMLElement, unknown, null, undefined>;
  /** Until the user moves the picture, it follows the frame's size. */
  private arrange?: () => void;

  constructor(
    private readonly frame: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    this.behaviour.on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      content.style.transform = `translate(${transform.x}px, ${transform.y}px) scale(${transform.k})`;
      this.arrange = undefined;
    });
    this.selection = select(frame).call(this.behaviour).on('dblclick.zoom', null);
    new ResizeObserver(() => this.arrange?.()).observe(frame);
    window.addEventListener('keydown', (event) => this.onKey(event));
  }

  /** The whole picture where that can be read, and otherwise the part of it around `heart`. */
  present(heart: readonly Element[]): void {
    this.arrange = () => this.place(Math.max(this.fittingScale(), SMALLEST_READABLE), heart);
    this.arrange();
  }

  /** The whole picture, however small. */
  fit(): void {
    this.arrange = () => this.place(this.fittingScale(), []);
    this.arrange();
  }

  zoomIn(): void {
    this.behaviour.scaleBy(this.selection, ZOOM_STEP);
  }

  zoomOut(): void {
    this.behaviour.scaleBy(this.selection, 1 / ZOOM_STEP);
  }

  /** Pans just far enough to bring the node into view. */
  reveal(node: Element): void {
    const box = node.getBoundingClientRect();
    const view = this.frame.getBoundingClientRect();
    this.pan(
      Math.max(0, view.left + MARGIN - box.left) || Math.min(0, view.right - MARGIN - box.right),
      Math.max(0, view.top + MARGIN - box.top) || Math.min(0, view.bottom - MARGIN - box.bottom),
    );
  }

  private fittingScale(): number {
    const { frame, content } = this;
    const across = (frame.clientWidth - 2 * MARGIN) / content.offsetWidth;
    return Math.min(LARGEST_FIT, across, (frame.clientHeight - 2 * MARGIN) / content.offsetHeight);
  }

  /** Centres the picture at the top, then brings the nodes into view; where not all fit, the last ones win. */
  private place(scale: number, nodes: readonly Element[]): void {
    const { arrange, frame, content } = this;
    if (content.offsetWidth === 0 || frame.clientWidth === 0) return;
    const left = (frame.clientWidth - content.offsetWidth * scale) / 2;
    this.behaviour.transform(this.selection, zoomIdentity.translate(left, MARGIN).scale(scale));
    for (const node of nodes) this.reveal(node);
    this.arrange = arrange;
  }

  private pan(x: number, y: number): void {
    const { k } = zoomTransform(this.frame);
    if (x || y) this.behaviour.translateBy(this.selection, x / k, y / k);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const actions: Record<string, (() => void) | undefined> = {
      '+': () => this.zoomIn(),
      '=': () => this.zoomIn(),
      '-': () => this.zoomOut(),
      '0': () => this.fit(),
      ArrowLeft: () => this.pan(PAN_STEP, 0),
      ArrowRight: () => this.pan(-PAN_STEP, 0),
      ArrowUp: () => this.pan(0, PAN_STEP),
      ArrowDown: () => this.pan(0, -PAN_STEP),
    };
    actions[event.key]?.();
  }
}
