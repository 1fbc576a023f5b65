import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import article from '../../samples/article.xml?raw';
import brokenFeed from '../../samples/broken-feed.xml?raw';
import orders from '../../samples/orders.xml?raw';
import plants from '../../samples/plants.xml?raw';
import plantsSchema from '../../samples/plants.xsd?raw';
import soapResponse from '../../samples/soap-response.xml?raw';
import { attempt } from '../node/file-error';

interface Sample {
  readonly name: string;
  readonly about: string;
  readonly text: string;
  /** The text of each file that it names. */
  readonly companions?: Readonly<Record<string, string>>;
}

/** Built into the app, so that they open wherever it is installed. */
export const SAMPLES: readonly Sample[] = [
  { name: 'orders.xml', about: 'Records with attributes and namespaces', text: orders },
  { name: 'article.xml', about: 'Mixed content, entities and CDATA', text: article },
  { name: 'soap-response.xml', about: 'A message on one line', text: soapResponse },
  { name: 'broken-feed.xml', about: 'Common faults, explained', text: brokenFeed },
  {
    name: 'plants.xml',
    about: 'Checked against its schema',
    text: plants,
    companions: { 'plants.xsd': plantsSchema },
  },
];

/** Puts a sample on disk, where it can find its companions, and returns its path. */
export function unpackSample({ name, text, companions }: Sample, folder: string): string {
  attempt(`write the sample to ${folder}`, () => {
    mkdirSync(folder, { recursive: true });
    for (const [file, content] of Object.entries({ ...companions, [name]: text })) {
      if (!existsSync(join(folder, file))) writeFileSync(join(folder, file), content);
    }
  });
  return join(folder, name);
}
