import type { SegmentRange, SegmentSetup } from '../../src/core/scan/segments/segment-scanner';
import type { RangeScanner, RangeThreads } from '../../src/core/scan/segments/segmented-reading';
import { mutated, oddDocument, realisticDocument } from './documents';
import type { Xml } from './parse';
import { FAULTS, plant } from './planted-faults';
import { type Random, seeded } from './random';

/** Threads that take their turns by chance, on this one, and copy what crosses between them. */
export function takingTurns<Product>(
  random: Random,
  scannerFor: (setup: SegmentSetup) => RangeScanner<Product>,
): RangeThreads<Product> {
  const threads: { scan: RangeScanner<Product>; pending: SegmentRange[] }[] = [];
  return {
    start(setup) {
      for (let count = 1 + random.below(3); count > 0; count--)
        threads.push({ scan: scannerFor(structuredClone(setup)), pending: [] });
    },
    get hasRoom() {
      return threads.some(({ pending }) => pending.length < 2);
    },
    give: (range) => void threads.find(({ pending }) => pending.length < 2)!.pending.push(range),
    take(waits) {
      const thread = random.below(threads.length);
      const range = waits || random.chance(0.3) ? threads[thread]?.pending.shift() : undefined;
      return range && { thread, result: structuredClone(threads[thread].scan(range)) };
    },
    stop: () => undefined,
  };
}

export const PIECES = [
  ...['&', '& ', '&nbsp;', '&#1;', '\u0001', '\r\n', '\n   ', 'é🌳', '<!-- </a> <b/> -->'],
  ...['<![CDATA[</x><y/>]]>', '<?pi a/>?>', '<p:q xmlns:p="urn:p" p:a="1"><p:r/></p:q>'],
  ...['<u:v u:a="1" w:a="2"/>', '<t>\n text\n     </t>', '<n><n>\n</n>\n</n>', '<open>', '</gone>'],
];

/** Sound, odd or broken, and often with what makes a segment hard to scan by itself. */
export function documentFor(seed: number): Xml {
  const random = seeded(seed);
  const sound = seed % 4 === 0 ? oddDocument(random) : realisticDocument(random);
  if (seed % 5 === 0) return sound;
  if (seed % 5 === 1)
    return plant(random.pick(Object.keys(FAULTS)), random, realisticDocument).text;
  if (seed % 5 === 2) return mutated(random, sound);
  const some = [random.pick(PIECES), random.pick(PIECES), random.pick(PIECES)];
  const declared = random.pick([
    '',
    ' xmlns:u="urn:u" xmlns:w="urn:w"',
    ' xmlns:u="urn:u" xmlns:w="urn:u"',
  ]);
  const share = random.pick([0.02, 0.2]);
  const body = realisticDocument(random)
    .replace(/^[^]*?(?=<\w)/, '')
    .replace(/(?<=<\/\w+>)/g, () => (random.chance(share) ? random.pick(some) : ''));
  // Past a hundred errors, their causes are no longer looked for, and segments may hold more.
  return `<all${declared}>${random.chance(0.5) ? '<e>&</e>'.repeat(101) : ''}${body}${body}</all>`;
}
