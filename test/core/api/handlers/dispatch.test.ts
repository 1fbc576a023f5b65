import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { dispatch, dispatchAsync, type ElementHandler, PullParser } from '../../../../src/core';

test('events come in order, and a child without a handler is skipped', async () => {
  const events: string[] = [];
  const handler: ElementHandler = {
    child: ({ name }) => (name === 'skip' ? undefined : handler),
    attribute: ({ name, value }) => events.push(`${name}=${value}`),
    attributesEnd: ({ name }) => events.push(`<${name}>`),
    content: (text) => events.push(text),
    end: ({ name }) => events.push(`</${name}>`),
  };
  const xml = '<a x="1" y="2">t<skip k="0">no<b/></skip><skip/><b/><![CDATA[c]]></a>';
  const expected = ['x=1', 'y=2', '<a>', 't', '<b>', '</b>', 'c', '</a>'];
  expect(dispatch(xml, handler)).toMatchObject({ status: 'done', code: undefined });
  expect(events.splice(0)).toEqual(expected);
  await dispatchAsync(Readable.from(xml.match(/.{1,16}/g)!), handler);
  expect(events).toEqual(expected);
});

test('the stack gives items by level, and refuses one that is not there', () => {
  const { stack } = dispatch(
    '<a/>',
    { child: ({ name }, context) => void context.stack.push(name) },
    { stack: ['base'] },
  );
  expect([stack.size, stack.peek(1), stack.peek(), stack.pop(), stack.pop()]).toEqual([
    2,
    'base',
    'a',
    'a',
    'base',
  ]);
  expect(() => stack.pop()).toThrow(RangeError);
});

test("the caller's codes are kept apart from parse errors", () => {
  const seen: string[] = [];
  const handler: ElementHandler = {
    child: () => handler,
    attribute({ name }, { abort }) {
      seen.push(name);
      abort('truncated', 'not wanted');
    },
  };
  expect(dispatch('<a>\n<b x="" y=""/>&</a>', handler)).toMatchObject({
    status: 'aborted',
    code: 'truncated',
    description: 'not wanted',
    line: 2,
  });
  expect(seen).toEqual(['x']);
  expect(dispatch('<a>\n\n&</a>', handler)).toMatchObject({
    status: 'error',
    line: 3,
    description: expect.stringContaining('"&"'),
  });
  expect(dispatch('<a>&</a>', handler, { recover: true })).toMatchObject({
    status: 'done',
    findings: { errorCount: 1 },
  });
});

test('what a handler throws is not taken for a fault of the document', () => {
  expect(() =>
    dispatch('<a/>', { child: () => void [...PullParser.from('<', { name: 'inner' })] }),
  ).toThrow(/^inner/);
});
