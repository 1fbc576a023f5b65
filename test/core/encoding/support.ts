import iconv from 'iconv-lite';
import { DocumentDecoder } from '../../../src/core/encoding/document-decoder';
import { Encoder } from '../../../src/core/encoding/encoder';
import { encodingNamed } from '../../../src/core/encoding/encodings';
import { codecs } from '../../../src/node/libraries';
import { streamedChunks } from '../../../src/core/encoding/stored-chunks';

function* split(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function decode(bytes: Uint8Array, { chunkSize = 65536, forced = '' } = {}) {
  const decoder = new DocumentDecoder(codecs, forced ? encodingNamed(forced) : undefined);
  const chunks = decoder.decode(streamedChunks(split(bytes, chunkSize)));
  const utf8 = Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
  const { faults, bom, lossy, firstInexactOffset } = decoder;
  const encoding = decoder.encoding.name;
  return { utf8, text: utf8.toString(), encoding, faults, bom, lossy, firstInexactOffset };
}

export function encode(text: string, encoding: string, chunkSize = 65536) {
  const parts: Buffer[] = [];
  const encoder = new Encoder(encodingNamed(encoding), (b) => parts.push(Buffer.from(b)));
  for (const chunk of split(Buffer.from(text), chunkSize)) encoder.write(chunk);
  encoder.end();
  return Buffer.concat(parts);
}

export const declared = (label: string, body: string) =>
  `<?xml version="1.0" encoding="${label}"?>\n<a>${body}</a>\n`;

export const saved = (text: string, encoding: string) => iconv.encode(text, encoding);
export const latin1 = (text: string) => Buffer.from(text, 'latin1');
