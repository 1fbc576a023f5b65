import { expect, test } from 'vitest';
import { cliWith } from './support';

const ORDERS = '<orders><order by="2"/><order by="1"/></orders>';
const PEOPLE = '<people><person id="1">Ann</person><person id="2">Bo</person></people>';
const JOIN = 'for $by in //order/@by return doc("people.xml")//person[@id = $by]';
const JOINED = '<person id="2">Bo</person>\n<person id="1">Ann</person>\n';

test('doc() reads beside the queried file, or in the working folder for a pipe', () => {
  const { xylem, path } = cliWith({ 'orders.xml': ORDERS, 'people.xml': PEOPLE });
  expect(cliWith().xylem(['query', JOIN, path('orders.xml')]).stdout).toBe(JOINED);
  expect(xylem(['query', JOIN, '-'], ORDERS).stdout).toBe(JOINED);
});

test('a query that uses up the memory ends with an error, not a crash', () => {
  const { stderr, status } = cliWith({ 'a.xml': '<a/>' }).shell(
    `node --max-old-space-size=128 "$XYLEM" query 'fold-left(1 to 40000000, [], function($all, $n) { [$all, $n] }) => array:size()' a.xml`,
  );
  expect(stderr).toContain('error[XPDY0130]: the query needs more memory than there is');
  expect(status).toBe(2);
});
