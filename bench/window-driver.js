/* global document, window, requestAnimationFrame, KeyboardEvent, WheelEvent */

/**
 * Runs in the page, so that the times hold no round trip to Playwright. Each runs from an input event
 * to the frame that shows its result, in seconds.
 */
export function installDriver() {
  const find = (selector) => document.querySelector(selector);
  const frame = () => new Promise(requestAnimationFrame);
  const press = (key, held = {}, target = window) =>
    target.dispatchEvent(new KeyboardEvent('keydown', { key, code: key, bubbles: true, ...held }));

  async function timed(act, isDone) {
    const start = performance.now();
    act();
    do {
      await frame();
      if (performance.now() - start > 120_000) throw new Error(`no answer to ${act}`);
    } while (!isDone());
    return (performance.now() - start) / 1000;
  }

  const tree = () => find('[data-pane=tree]');
  const selected = () => find('[data-pane=tree] [aria-selected=true]');
  const isReading = () => /Checking|so far/.test(find('[role=status]').textContent);
  const caretLine = () =>
    Number(/Ln ([\d,]+)/.exec(find('footer').textContent)[1].replaceAll(',', ''));
  const detailsPlace = () => find('.details .hint')?.textContent;
  const lineLabel = (line) =>
    [...document.querySelectorAll('.line-numbers > *')].find(
      (label) => label.textContent === `${line}`,
    );
  const showsLine = (line) => lineLabel(line) !== undefined;

  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

  const steps = {
    async goToLine() {
      await timed(
        () => press('g', { ctrlKey: true }),
        () => find('dialog input'),
      );
      const lines = parseInt(find('dialog .hint').textContent.replaceAll(',', ''));
      const line = 1 + Math.floor(random() * lines);
      find('dialog input').value = line;
      find('dialog input').dispatchEvent(new Event('input', { bubbles: true }));
      await frame();
      const [before, start] = [detailsPlace(), performance.now()];
      // The details come after the tree's rows. A jump within one node leaves them as they are.
      const isOver = () => detailsPlace() !== before || performance.now() - start > 2000;
      const isShown = () => caretLine() === line && showsLine(line) && selected() && isOver();
      const seconds = await timed(() => find('dialog form').requestSubmit(), isShown);
      return detailsPlace() === before ? undefined : seconds;
    },
    async expand() {
      const row = find('[data-pane=tree] [aria-expanded=false]');
      const isExpanded = () => find(`#${row.id}`)?.ariaExpanded === 'true';
      return row ? timed(() => row.querySelector('.twisty').click(), isExpanded) : undefined;
    },
    scroll() {
      const first = () => tree().firstElementChild.id;
      const before = first();
      const deltaY = before === 'tree-0' ? 5000 : -5000;
      const wheel = () => tree().dispatchEvent(new WheelEvent('wheel', { deltaY, bubbles: true }));
      return timed(wheel, () => first() !== before);
    },
    async goToProblem() {
      // After a jump to a faulty line, the next problem is where the caret is already.
      if (!find('[data-pane=problems]') || lineLabel(caretLine())?.matches('.error'))
        return undefined;
      const before = caretLine();
      return timed(
        () => press('F8'),
        () => caretLine() !== before && showsLine(caretLine()),
      );
    },
  };

  const open = () =>
    timed(
      () => press('o', { ctrlKey: true }),
      () => find('[role=treeitem]'),
    );

  globalThis.driver = {
    open,
    async openWhole() {
      const firstRows = await open();
      return {
        firstRows,
        wholeIndex:
          firstRows +
          (await timed(
            () => {},
            () => !isReading(),
          )),
      };
    },
    close: () =>
      timed(
        () => press('w', { ctrlKey: true }),
        () => !tree(),
      ),
    /** Takes each step in turn: `rounds` times, or else for as long as the file is being read. */
    async roam(rounds) {
      const times = {};
      for (let round = 0; rounds ? round < rounds : isReading(); round++) {
        for (const [name, step] of Object.entries(steps)) {
          const seconds = await step();
          if (seconds !== undefined) (times[name] ??= []).push(seconds);
        }
      }
      return times;
    },
  };
}
