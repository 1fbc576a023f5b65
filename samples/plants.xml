<?xml version="1.0" encoding="UTF-8"?>
<!-- Well-formed, but it breaks its schema in three places -->
<plants xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="plants.xsd">
  <plant id="p1" light="sun">
    <name>Rowan</name>
    <species>Sorbus aucuparia</species>
    <height>12</height>
  </plant>
  <plant id="p2" light="shady">
    <name>Hart's-tongue fern</name>
    <species>Asplenium scolopendrium</species>
    <height>0.6</height>
    <note>Keeps its leaves in winter.</note>
  </plant>
  <plant id="p3" light="half-shade">
    <name>Hazel</name>
    <species>Corylus avellana</species>
    <height>6 m</height>
  </plant>
  <plant id="p4" light="sun">
    <name>Lavender</name>
    <speceis>Lavandula angustifolia</speceis>
    <height>0.8</height>
  </plant>
</plants>
