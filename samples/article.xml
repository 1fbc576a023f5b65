<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE article [
  <!ENTITY tissue "xylem">
  <!ENTITY deg "&#176;">
  <!ATTLIST section status CDATA "final">
]>
<?xml-stylesheet href="article.css" type="text/css"?>
<article xmlns="http://docbook.org/ns/docbook" version="5.0" xml:lang="en">
  <title>How water climbs a tree</title>
  <section xml:id="pull">
    <title>Pulled, not pushed</title>
    <para>Water evaporates from the leaves, and the column in the <emphasis>&tissue;</emphasis> follows it up, held together by <glossterm>cohesion</glossterm> <emphasis role="strong">alone</emphasis>.</para>
    <para>The word comes from the Greek <foreignphrase xml:lang="grc">ξύλον</foreignphrase>, wood.</para>
  </section>
  <section xml:id="height" status="draft">
    <title>How high it can go</title>
    <!-- Gravity only: friction in the vessels adds about as much again -->
    <para>At 20&#160;&deg;C, each metre of height costs about 0.01&#160;MPa.</para>
    <programlisting xml:space="preserve"><![CDATA[for (let metres = 0; metres < 120 && tension < limit; metres++) {
  tension += 0.0098;
}]]></programlisting>
  </section>
</article>
