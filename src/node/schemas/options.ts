import type { Limits } from '../../core/scan/options';

/** libxml2 holds the whole document as a tree, at about ten times its size, in at most 2 GB. */
export const MAX_VALIDATED_BYTES = 100_000_000;

export interface ValidateOptions {
  /** Paths that replace what the document names. Each one's language is told from its content. */
  readonly schemas?: readonly string[];
  /** Where an address does not resolve, take the file of that name beside the one that names it. */
  readonly useFilesBeside?: boolean;
  /** OASIS catalogs, tried before `XML_CATALOG_FILES` or the system's catalog. */
  readonly catalogs?: readonly string[];
  readonly externalEntities?: boolean;
  readonly limits?: Partial<Limits>;
}
