import { expect, test } from 'vitest';
import { ChangeSet } from '../../../src/core/change/change-set';
import { readBytes } from '../../../src/core/text/byte-source';
import { applySplices, sourceOf } from '../../support/parse';
import { type Random, seeded } from '../../support/random';

function randomSplices(random: Random, bytes: Buffer) {
  const boundaries = Array.from({ length: bytes.length + 1 }, (_, at) => at).filter(
    (at) => (bytes[at] & 0xc0) !== 0x80,
  );
  const cuts = Array.from({ length: 2 * random.below(5) }, () => random.pick(boundaries)).sort(
    (left, right) => left - right,
  );
  return Array.from({ length: cuts.length / 2 }, (_, index) => ({
    from: cuts[2 * index],
    to: cuts[2 * index + random.below(2)],
    insert: random.pick(['', 'X', 'éY🌳', 'long insert']),
  }));
}

test('composed splices, read through a source, equal editing a plain array', () => {
  for (let seed = 0; seed < 2000; seed++) {
    const random = seeded(seed);
    const original = Buffer.from('abcdé fghij'.slice(0, random.below(12)));
    let expected = original;
    let all = ChangeSet.empty;
    for (let round = 0; round < 4; round++) {
      const splices = randomSplices(random, expected);
      expected = applySplices(expected, splices);
      all = all.andThen(ChangeSet.of(splices));
      const source = all.applyTo(sourceOf(original));
      const from = random.below(expected.length + 1);
      const to = from + random.below(expected.length + 1);
      expect(applySplices(original, [...all]).toString()).toBe(expected.toString());
      expect(source.size).toBe(expected.length);
      expect(Buffer.from(readBytes(source, from, to))).toEqual(expected.subarray(from, to));
      for (let offset = 0; offset < original.length; offset++) {
        const moved = all.mapping.follow(offset);
        if (moved === undefined) continue;
        expect(expected[moved]).toBe(original[offset]);
        expect(all.mapping.inverse.follow(moved)).toBe(offset);
      }
    }
  }
});
