import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChildList } from '../../../src/core/index/child-list';
import { Outline } from '../../../src/core/view/outline';
import { describeRow } from '../../../src/core/view/tree-row';
import { growingIndex } from '../../support/parse';
import { modelOf } from './model';

const { element } = fc.letrec<{ element: string; content: string }>((tie) => ({
  element: fc.array(tie('content'), { maxLength: 4 }).map((parts) => `<e>${parts.join('')}</e>`),
  content: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('text', ' ', '<!--c-->'),
    tie('element'),
    tie('element'),
  ),
}));

const linesOf = (outline: Outline) =>
  Array.from({ length: outline.length }, (_, at) => outline.at(at)!);

test('has the lines of a plain recursive walk, after any expanding and collapsing', () => {
  fc.assert(
    fc.property(element, fc.array(fc.nat(), { maxLength: 30 }), (document, picks) => {
      const { index, outline } = modelOf(document);
      const open = new Set<number>();
      for (const pick of picks) {
        const row = 1 + (pick % (index.count - 1));
        if (open.delete(row)) outline.collapse(row);
        else if (index.firstChild(row) >= 0) {
          open.add(row);
          outline.expand(row);
        }
      }
      const walk = (parent: number, depth: number): unknown[] => {
        const list = new ChildList(index, parent);
        return Array.from({ length: list.length }, (_, position) => {
          const node = list.at(position);
          const line = { node, parent, depth, position, siblings: list.length };
          return node.part === 'node' && open.has(node.row)
            ? [line, ...walk(node.row, depth + 1)]
            : [line];
        }).flat();
      };
      const lines = linesOf(outline);
      expect(lines).toEqual(walk(0, 0));
      expect(lines.map(({ node }) => outline.reveal(node))).toEqual(lines.map((_, at) => at));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('reveals a node 50,000 levels down', () => {
  const depth = 50_000;
  const { outline } = modelOf('<a>'.repeat(depth) + '</a>'.repeat(depth));
  expect(outline.reveal({ row: depth, part: 'node' })).toBe(depth - 1);
  expect(outline.at(depth - 1)?.depth).toBe(depth - 1);
});

test('grows with the index', () => {
  const half = '<b/>'.repeat(200_000);
  const { index, growTo } = growingIndex(`<a>${half}${half}</a>`);
  const outline = new Outline(index);
  growTo(half.length);
  outline.expand(1);
  expect(outline.length).toBe(index.count - 1);
  growTo(Infinity);
  expect(outline.length).toBe(400_001);
});

test('starts unfolded as far as fits, and always along a single path', () => {
  const { outline } = modelOf(`<a><b>${'<c><d/></c>'.repeat(50)}</b></a>`);
  outline.expandToFit(20, 8);
  expect(outline.length).toBe(52);
});

test('a row shows telling attributes first, a summary of its text, and a fault below it', () => {
  const model = modelOf('<r xmlns:x="u" size="1" id="7"><a>one</a><b>two & three</b></r>');
  expect(describeRow(model, model.outline.at(0)!)).toMatchObject({
    name: 'r',
    attributes: [{ name: 'id' }, { name: 'size' }],
    preview: 'one · two & three',
    childCount: 2,
    fault: 'error',
  });
  model.outline.expand(1);
  expect(describeRow(model, model.outline.at(1)!)).toMatchObject({
    preview: 'one',
    fault: undefined,
  });
});

test('a row never shows half a character', () => {
  const long = `x${'🌳'.repeat(100)}`;
  const model = modelOf(`<r a="${long}">${long}</r>`);
  const { preview, attributes } = describeRow(model, model.outline.at(0)!);
  expect([preview, attributes[0].value]).toEqual(Array(2).fill(`x${'🌳'.repeat(59)}…`));
});
