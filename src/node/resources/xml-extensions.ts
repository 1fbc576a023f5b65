/** The endings of the names of files that hold XML. */
export const XML_EXTENSIONS =
  'xml xsd xsl xslt svg rss atom xhtml wsdl plist kml gpx xlf gir'.split(' ');
