import { expect, test } from 'vitest';
import { textOf } from './support';

test.each([
  [`xs:NMTOKENS(/a/@list)`, 'x|y'],
  [`count(xs:IDREFS(()))`, '0'],
  [`('', '1', 'a b') ! (. castable as xs:ENTITIES)`, 'false|false|true'],
  [`xs:decimal(/a/@price)`, '0.1'],
  [`xs:decimal(0.1e0)`, '0.1000000000000000055511151231257827021181583404541015625'],
])('%s gives %s', (expression, expected) =>
  expect(textOf('<a list=" x  y" price="0.1"/>', expression)).toBe(expected),
);
