import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { bytesOf, type Xml } from './parse';

const OPTIONS =
  ParseOption.XML_PARSE_NOENT |
  ParseOption.XML_PARSE_DTDATTR |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_NONET;

/** Canonical XML by libxml2, an independent parser; undefined where it refuses the document. */
export function canonicalByOracle(xml: Xml) {
  let document: XmlDocument | undefined;
  try {
    document = XmlDocument.fromBuffer(bytesOf(xml), { option: OPTIONS });
    return document.canonicalizeToString({ withComments: true });
  } catch {
    return undefined;
  } finally {
    document?.dispose();
  }
}

/** libxml2's reasons for refusing a document; none where it is well-formed. */
export function oracleErrors(xml: Xml): string[] {
  try {
    XmlDocument.fromBuffer(bytesOf(xml), { option: OPTIONS }).dispose();
    return [];
  } catch (error) {
    return [(error as Error).message];
  }
}
