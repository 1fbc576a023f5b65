import type { EncodedSplice } from '../../../core/change/change-set';

const HEAD = `<!-- The text that these edits were made to is no longer on disk.
     Each offset counts its bytes in UTF-8. What you wrote is inside CDATA. -->
<edits>
`;

/** An XML document that shows what the user wrote, for when there is nothing left to apply it to. */
export function listEdits(edits: Iterable<EncodedSplice>): Uint8Array {
  const parts = [Buffer.from(HEAD)];
  for (const { from, to, insert } of edits) {
    // Latin-1 maps each byte to one character and back, so even invalid UTF-8 is kept.
    const text = Buffer.from(insert).toString('latin1').replaceAll(']]>', ']]]]><![CDATA[>');
    const line = `  <edit offset="${from}" bytesRemoved="${to - from}"><![CDATA[${text}]]></edit>\n`;
    parts.push(Buffer.from(line, 'latin1'));
  }
  return Buffer.concat([...parts, Buffer.from('</edits>\n')]);
}
