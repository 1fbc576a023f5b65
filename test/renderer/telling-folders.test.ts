import { expect, test } from 'vitest';
import { tellingFolders } from '../../src/renderer/shell/telling-folders';

test.each([
  [
    ['/a/pom.xml', '/a/feed.xml', undefined, undefined],
    [undefined, undefined, undefined, undefined],
  ],
  [
    ['/p/core/pom.xml', '/p/web/pom.xml', '/p/pom.xml'],
    ['core', 'web', 'p'],
  ],
  [
    ['C:\\app\\res\\a.xml', 'C:\\lib\\res\\a.xml'],
    ['app', 'lib'],
  ],
  [
    ['/app/de/a.xml', '/lib/de/a.xml', '/app/fr/a.xml'],
    ['app/de', 'lib/de', 'fr'],
  ],
])('%j are told apart by %j', (paths, folders) => {
  expect(tellingFolders(paths)).toEqual(folders);
});
