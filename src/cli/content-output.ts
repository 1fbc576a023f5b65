import type { ByteSink } from '../core/text/byte-source';
import { harmless } from '../core/diagnostics/terminal-text';
import { isTerminal, print, printBytes, STDOUT } from './terminal';

// A document's content reaches a file or a pipe exactly. A terminal would obey its control
// characters, so there they are shown instead.

const forTerminal = (text: string): string => text.replace(/[^\t\r\n]+|\r(?!\n)/g, harmless);

export function printContent(text: string): void {
  print(isTerminal(STDOUT) ? forTerminal(text) : text);
}

export function contentSink(): ByteSink {
  if (!isTerminal(STDOUT)) return printBytes;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let heldReturn = '';
  return (bytes) => {
    const text = heldReturn + decoder.decode(bytes, { stream: true });
    // Its line feed may be in the next block.
    heldReturn = text.endsWith('\r') ? '\r' : '';
    printBytes(Buffer.from(forTerminal(text.slice(0, text.length - heldReturn.length))));
  };
}
