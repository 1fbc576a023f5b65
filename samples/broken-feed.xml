<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0">
  <channel>
    <title>Orchard notes</title>
    <link>https://example.org/orchard</link>
    <description>What is growing, week by week</description>
    <item>
      <title>Pruning apples & pears</title>
      <link>https://example.org/orchard?week=9&topic=pruning</link>
      <pubDate>Mon, 03 Mar 2025 08:00:00 GMT</pubDate>
    </item>
    <item>
      <title>First blossom</title>
      <description>The plums opened on Tuesday,&nbsp;a week early.</description>
      <enclosure url="https://example.org/plum.jpg" length=48213 type="image/jpeg"/>
      <pubDate>Mon, 17 Mar 2025 08:00:00 GMT</pubDate>
    </item>
    <item>
      <title>Frost warning</title>
      <category>Weather</Category>
      <pubDate>Mon, 24 Mar 2025 08:00:00 GMT</pubDate>
    </item>
  </channel>
</rss>
