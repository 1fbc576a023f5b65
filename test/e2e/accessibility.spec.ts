import { expect } from '@playwright/test';
import axe from 'axe-core';
import { sample, test, type Xylem } from './app';

async function seriousViolations({ page }: Xylem, screen: string) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(async () => {
    await Promise.allSettled(
      document
        .getAnimations()
        .filter((one) => one.effect?.getTiming().iterations === 1)
        .map((one) => one.finished),
    );
    return (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] });
  });
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes
        .slice(0, 3)
        .map(
          ({ html, failureSummary }) =>
            `${screen}: ${id}: ${html.slice(0, 140)} ${failureSummary?.slice(0, 260)}`,
        ),
    );
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious on any screen, in ${colorScheme}`, async ({ app }) => {
    await app.page.emulateMedia({ colorScheme });
    const found = await seriousViolations(app, 'start');
    await app.open(sample('broken-feed.xml'));
    await app.press('F8');
    await expect(app.selected).toContainText('title');
    found.push(...(await seriousViolations(app, 'broken')));

    for (const command of [
      'export',
      'validate',
      'fixAll',
      'settings',
      'palette',
      'shortcuts',
      'about',
    ]) {
      await app.chooseInMenu(command);
      await expect(app.page.getByRole('dialog')).toBeVisible();
      found.push(...(await seriousViolations(app, command)));
      await app.press('Escape');
    }
    await app.press('ControlOrMeta+F');
    await app.page.keyboard.type('//item');
    for (const [view, panel] of [
      ['showTable', 'showResults'],
      ['showStructure', 'showTextTools'],
      ['showTokens', 'showProblems'],
    ]) {
      await app.chooseInMenu(view);
      await expect(app.page.locator(`[data-pane=${view.slice(4).toLowerCase()}]`)).toBeFocused();
      await app.chooseInMenu(panel);
      found.push(...(await seriousViolations(app, `${view} ${panel}`)));
    }
    await app.page.emulateMedia({ colorScheme: null });
    expect(found).toEqual([]);
  });
}

test('whatever Tab reaches shows that it has the focus', async ({ app }) => {
  await app.open(sample('broken-feed.xml'));
  await app.press('F8', 'ControlOrMeta+F');
  await app.page.evaluate(() => {
    // How the control, what is in it and the frame around it are drawn.
    const look = (element: Element) =>
      [
        element,
        element.parentElement!,
        element.parentElement!.parentElement!,
        ...element.querySelectorAll('[aria-selected=true]'),
      ]
        .flatMap((one) => [getComputedStyle(one), getComputedStyle(one, '::after')])
        .map(({ outline, boxShadow, borderColor, backgroundColor }) =>
          [outline, boxShadow, borderColor, backgroundColor].join(),
        )
        .join();
    Object.assign(window, { look });
  });
  const unmarked: string[] = [];
  const reached = new Set<string>();
  for (let stop = 0; stop < 30; stop++) {
    await app.press('Tab');
    const { name, isMarked } = await app.page.evaluate(() => {
      const element = document.activeElement as HTMLElement;
      const name = element.ariaLabel ?? element.textContent.slice(0, 30);
      // An editor shows its caret.
      if (element === document.body || element.isContentEditable) return { name, isMarked: true };
      const { look } = window as unknown as { look: (element: Element) => string };
      const focused = look(element);
      element.blur();
      const isMarked = look(element) !== focused;
      element.focus();
      return { name, isMarked };
    });
    reached.add(name);
    if (!isMarked) unmarked.push(name);
  }
  expect(unmarked).toEqual([]);
  expect(reached.size).toBeGreaterThan(10);
});
