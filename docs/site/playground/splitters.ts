// The handles between panes. Each moves the border of its two neighbours, by pointer or by arrow keys.

const SMALLEST = 90;
const KEY_STEP = 32;
const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function makeSplitter(handle: HTMLElement): void {
  const neighbours = [handle.previousElementSibling, handle.nextElementSibling] as [HTMLElement, HTMLElement];
  // On a phone, the panes that stand side by side are stacked.
  const isStacked = (): boolean => getComputedStyle(handle.parentElement!).flexDirection === 'column';
  const sizes = (): number[] =>
    neighbours.map((pane) => (isStacked() ? pane.offsetHeight : pane.offsetWidth));
  const placeOf = ({ clientX, clientY }: PointerEvent): number => (isStacked() ? clientY : clientX);

  const describe = (): void => {
    const [first = 0, second = 0] = sizes();
    handle.ariaOrientation = isStacked() ? 'horizontal' : 'vertical';
    handle.ariaValueNow = String(Math.round((100 * first) / (first + second)) || 50);
  };
  // The sizes are shares, so they hold when the window changes.
  const resize = (wanted: number): void => {
    const total = sizes().reduce((sum, size) => sum + size);
    const share = Math.min(Math.max(wanted, SMALLEST), total - SMALLEST) / total;
    const grow = neighbours.reduce((sum, pane) => sum + Number(getComputedStyle(pane).flexGrow), 0);
    neighbours[0].style.flexGrow = String(grow * share);
    neighbours[1].style.flexGrow = String(grow * (1 - share));
    describe();
  };

  Object.assign(handle, {
    role: 'separator',
    tabIndex: 0,
    title: 'Drag to resize, or double-click to reset',
  });
  handle.addEventListener('focus', describe);
  handle.addEventListener('pointerdown', (down) => {
    const offset = sizes()[0]! - placeOf(down);
    down.preventDefault();
    handle.setPointerCapture(down.pointerId);
    handle.onpointermove = (move) => resize(offset + placeOf(move));
  });
  handle.addEventListener('lostpointercapture', () => (handle.onpointermove = null));
  handle.addEventListener('keydown', (event) => {
    const direction = KEYS[event.key];
    if (!direction) return;
    event.preventDefault();
    resize(sizes()[0]! + direction * KEY_STEP);
  });
  handle.addEventListener('dblclick', () => resetSizes(handle.parentElement!));
  describe();
}

export function resetSizes(row: HTMLElement): void {
  for (const pane of row.children) (pane as HTMLElement).style.flexGrow = '';
}
