const QUERY = '?modulePath';
const PREFIX = '\0worker-entry:';
const SUFFIX = '.path';

/** Leads `import path from './worker?modulePath'` to the code that `load` makes for that file. */
export function modulePaths(load) {
  return {
    name: 'xylem:worker-entries',
    enforce: 'pre',
    async resolveId(source, importer) {
      if (!source.endsWith(QUERY)) return undefined;
      const { id } = await this.resolve(source.slice(0, -QUERY.length), importer);
      return PREFIX + id + SUFFIX;
    },
    load(id) {
      if (!id.startsWith(PREFIX)) return undefined;
      return load.call(this, id.slice(PREFIX.length, -SUFFIX.length));
    },
  };
}

/**
 * Builds each worker script as an entry point, and gives its path, for `new Worker(path)`. It shares
 * its chunks with the rest. electron-vite's own plugin would build it apart, and without end, since
 * a worker's code refers to the pool and so to itself.
 */
export const workerEntries = {
  ...modulePaths(function (id) {
    const chunk = this.emitFile({ type: 'chunk', id });
    return `export default import.meta.dirname + '/' + import.meta.ROLLUP_FILE_URL_${chunk};`;
  }),
  // Vite would give an address on a web server.
  resolveFileUrl: ({ relativePath }) => JSON.stringify(relativePath),
};
