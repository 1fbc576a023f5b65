/** Whether what was typed in a find box is meant as XPath, even if it is not finished. */
export function looksLikeXPath(text: string): boolean {
  return /^\s*(\(*\s*\.{0,2}\/|(count|sum|avg|min|max|string|string-join|string-length|normalize-space|distinct-values|name|local-name|namespace-uri|boolean|not|number|concat|id)\()/.test(
    text,
  );
}
