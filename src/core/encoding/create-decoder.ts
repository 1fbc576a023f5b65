import { CharacterTable } from './character-table';
import type { Decoder } from './decoder';
import { encodingNamed, type Encoding } from './encodings';
import { Iso2022JpDecoder } from './iso-2022-jp';
import { TableDecoder } from './table-decoder';
import { Utf16Decoder, Utf32Decoder } from './wide-decoders';

/** UTF-8 needs no decoder: the scanner reads it as it is, and reports its invalid bytes. */
export function createDecoder(encoding: Encoding): Decoder | undefined {
  switch (encoding.kind) {
    case 'utf-8':
      return undefined;
    case 'utf-16':
      return new Utf16Decoder(encoding.byteOrder !== 'BE');
    case 'utf-32':
      return new Utf32Decoder(encoding.byteOrder !== 'BE');
    case 'iso-2022':
      return new Iso2022JpDecoder(new CharacterTable(encodingNamed('EUC-JP')));
    default:
      return new TableDecoder(new CharacterTable(encoding));
  }
}
