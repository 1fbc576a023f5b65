let systemLocale: string | undefined;
/** Parsing a tag costs far more than mapping a word. */
let latest = { tag: 'en', language: 'en' };

/** V8 ignores the system's locale in some case mappings unless it is named. */
export function languageOf(locale: string | undefined): string {
  const tag = locale ?? (systemLocale ??= new Intl.NumberFormat().resolvedOptions().locale);
  try {
    if (tag !== latest.tag) latest = { tag, language: new Intl.Locale(tag).baseName.split('-')[0] };
    return latest.language;
  } catch (cause) {
    throw new RangeError(`"${tag}" is not a language tag such as tr or en-GB`, { cause });
  }
}

export function isTurkic(language: string): boolean {
  return language === 'tr' || language === 'az';
}

/** `locale` is a BCP 47 tag, the system's by default. */
export function toUpperCase(text: string, locale?: string): string {
  return text.toLocaleUpperCase(languageOf(locale));
}

/** `locale` is a BCP 47 tag, the system's by default. */
export function toLowerCase(text: string, locale?: string): string {
  return text.toLocaleLowerCase(languageOf(locale));
}

/**
 * Full case folding, for comparing texts without regard to case. It is the same on every system,
 * unless `locale` asks for Turkish or Azerbaijani.
 */
export function foldCase(text: string, locale?: string): string {
  const turkic = locale !== undefined && isTurkic(languageOf(locale));
  const source = turkic ? text.replaceAll('I', 'ı').replaceAll('İ', 'i') : text;
  // A trip through upper case merges the variants of a letter, but would make a dotless i dotted.
  // Lower case comes first for the capital sharp s, which only then expands.
  const merged = source
    .toLowerCase()
    .replace(/[^ı]{1,65536}/gu, (run) => run.toUpperCase().toLowerCase());
  // Cherokee had only capitals when its folding was fixed.
  return merged
    .replaceAll('ς', 'σ')
    .replace(/[\u13f8-\u13fd\uab70-\uabbf]{1,65536}/g, (run) => run.toUpperCase());
}
