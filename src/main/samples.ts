import article from '../../samples/article.xml?raw';
import brokenFeed from '../../samples/broken-feed.xml?raw';
import orders from '../../samples/orders.xml?raw';
import soapResponse from '../../samples/soap-response.xml?raw';

/** Built into the app, so that they open wherever it is installed. */
export const SAMPLES = [
  { name: 'orders.xml', about: 'Records with attributes and namespaces', text: orders },
  { name: 'article.xml', about: 'Mixed content, entities and CDATA', text: article },
  { name: 'soap-response.xml', about: 'A message on one line', text: soapResponse },
  { name: 'broken-feed.xml', about: 'Common faults, explained', text: brokenFeed },
];
