/** Serves the window's own files, and nothing else, from an origin that has no access to file:. */
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { app, protocol } from 'electron';

const SCHEME = 'xylem';
const FOLDER = join(import.meta.dirname, '../renderer');
const OWN_FILE = /^\/(index\.html|assets\/[\w.-]+)$/;
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

const devServer = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL;
export const PAGE_URL = devServer ? new URL(devServer).href : `${SCHEME}://app/index.html`;

/** Must run before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url);
    const type = TYPES[extname(pathname)];
    if (!type || !OWN_FILE.test(pathname)) return new Response(undefined, { status: 404 });
    let body = await readFile(join(FOLDER, pathname), 'utf8');
    // The editor adds a style sheet at run time, which the page's policy admits by this nonce.
    if (pathname === '/index.html')
      body = body.replaceAll('STYLE_NONCE', randomBytes(16).toString('hex'));
    return new Response(body, { headers: { 'content-type': type } });
  });
}

export function isOwnAddress(url: string): boolean {
  const { protocol: scheme, host } = new URL(url);
  const own = new URL(PAGE_URL);
  return scheme === 'devtools:' || (host === own.host && (scheme === own.protocol || !!devServer));
}
