import { expect, test } from 'vitest';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { ChildList, type TreeNode } from '../../../src/core/index/child-list';
import { buildIndex } from '../../../src/core/index/index-builder';
import { NO_ROW } from '../../../src/core/index/node-index';
import { SiblingRuns } from '../../../src/core/index/sibling-runs';
import { finish } from '../../../src/core/job';
import { pathOf } from '../../../src/core/xpath/path-of';
import { sourceOf } from '../../support/parse';
import { seeded } from '../../support/random';

const CHILDREN = ['<a/>', '<a><b/>x</a>', '<b>y</b>', '<!--c-->', 'text', '\n'];

test('children that are counted by the run are where counting one by one finds them', () => {
  let runsSeen = 0;
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const child = () => {
      if (random.chance(0.001)) return '<a>';
      return random.chance(seed % 3 ? 0 : 0.3) ? `<n${random.below(99)}/>` : random.pick(CHILDREN);
    };
    const list = () => `<list>${Array.from({ length: 2500 }, child).join('')}</list>`;
    const source = sourceOf(`<r>${list()}${list()}</r>`);
    const segmentBytes = random.pick([300, 4000]);
    const { index } = finish(buildIndex(source, {}, { segmentBytes }));
    const reader = new DocumentReader(index, source);
    for (let parent = 1; parent < index.count; parent++) {
      if (index.subtreeEnd(parent) - parent < 100) continue;
      const nodes: TreeNode[] = [];
      const namesakes: number[] = [];
      for (let row = index.firstChild(parent); row !== NO_ROW; row = index.nextSibling(row)) {
        if (index.hasTextBefore(row)) nodes.push({ row, part: 'textBefore' });
        nodes.push({ row, part: 'node' });
        if (index.isElement(row) && index.name(row) === 'b') namesakes.push(row);
        if (new SiblingRuns(index).at(row, index.count)) runsSeen++;
      }
      const children = new ChildList(index, parent);
      expect(children.length).toBe(nodes.length + Number(index.hasTextAtEnd(parent)));
      for (let turn = 0; turn < 40; turn++) {
        const at = random.below(nodes.length);
        expect([children.at(at), children.positionOf(nodes[at])]).toEqual([nodes[at], at]);
        if (namesakes.length < 2) continue;
        const place = random.below(namesakes.length);
        const path = pathOf(reader, { row: namesakes[place], part: 'node' });
        expect(path.split('/').at(-1), `seed ${seed}`).toBe(`b[${place + 1}]`);
      }
    }
  }
  expect(runsSeen).toBeGreaterThan(100);
});
