appId: app.xylem.Xylem
copyright: Copyright © The Xylem authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}

# Of node_modules only `dependencies` is added: the few libraries that are loaded on first need.
files:
  - out/main
  - out/preload
  - out/renderer
  - LICENSE
npmRebuild: false
electronLanguages: [en-US, en]

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

# "Alternate" offers Xylem under Open With on macOS, without taking the type from its usual app.
fileAssociations:
  - { ext: xml, name: XML document, mimeType: application/xml, rank: Default }
  - { ext: xsd, name: XML schema, mimeType: application/xml, rank: Alternate }
  - { ext: xsl, name: XSL stylesheet, mimeType: application/xslt+xml, rank: Alternate }
  - { ext: xslt, name: XSLT stylesheet, mimeType: application/xslt+xml, rank: Alternate }
  - { ext: wsdl, name: WSDL document, mimeType: application/wsdl+xml, rank: Alternate }
  - { ext: rss, name: RSS feed, mimeType: application/rss+xml, rank: Alternate }
  - { ext: atom, name: Atom feed, mimeType: application/atom+xml, rank: Alternate }

linux:
  target: [AppImage, deb]
  executableName: xylem
  category: Development
  synopsis: XML inspector
  maintainer: The Xylem authors
  mimeTypes: [text/xml, image/svg+xml, application/xhtml+xml]

mac:
  target: dmg
  category: public.app-category.developer-tools
  darkModeSupport: true

win:
  target: nsis

nsis:
  oneClick: false
  # File associations need an install for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
