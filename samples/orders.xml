<?xml version="1.0" encoding="UTF-8"?>
<!-- Wholesale orders, as exported each night for the warehouse -->
<orders xmlns="urn:example:orders:2" xmlns:ship="urn:example:shipping:1" exported="2025-03-14T02:00:00Z">
  <order id="A-1016" status="shipped" placed="2025-03-02">
    <customer ref="C-1042">Harbour Street Bakery</customer>
    <ship:address country="GB">
      <ship:city>Bristol</ship:city>
      <ship:service>standard</ship:service>
    </ship:address>
    <items>
      <item sku="TEA-014" quantity="12" price="18.50">Sencha, first flush, 250 g</item>
      <item sku="HON-009" quantity="4" price="9.50">Heather honey, 340 g</item>
    </items>
    <total currency="EUR">260.00</total>
  </order>
  <order id="A-1017" status="shipped" placed="2025-03-03">
    <customer ref="C-2210">Café Löwenzahn</customer>
    <ship:address country="DE">
      <ship:city>Freiburg</ship:city>
      <ship:service>standard</ship:service>
    </ship:address>
    <items>
      <item sku="TEA-014" quantity="12" price="18.50">Sencha, first flush, 250 g</item>
    </items>
    <note>Deliver before 07:00, at the side door.</note>
    <total currency="EUR">222.00</total>
  </order>
  <order id="A-1018" status="shipped" placed="2025-03-04">
    <customer ref="C-0877">Librairie du Canal</customer>
    <ship:address country="FR">
      <ship:city>Lyon</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="COF-203" quantity="6" price="27.90">Yirgacheffe, whole bean, 1 kg</item>
    </items>
    <total currency="EUR">167.40</total>
  </order>
  <order id="A-1019" status="shipped" placed="2025-03-05">
    <customer ref="C-3051">青葉珈琲店</customer>
    <ship:address country="JP">
      <ship:city>仙台市</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="TEA-014" quantity="6" price="18.50">Sencha, first flush, 250 g</item>
    </items>
    <note>ギフト包装をお願いします。</note>
    <total currency="EUR">111.00</total>
  </order>
  <order id="A-1020" status="shipped" placed="2025-03-06">
    <customer ref="C-1966">Fern &amp; Fig</customer>
    <ship:address country="IE">
      <ship:city>Dublin</ship:city>
      <ship:service>standard</ship:service>
    </ship:address>
    <items>
      <item sku="CHO-031" quantity="6" price="31.20">Dark chocolate 72%, box of 12</item>
    </items>
    <note>Keep at &lt; 18 °C in transit.</note>
    <total currency="EUR">187.20</total>
  </order>
  <order id="A-1021" status="shipped" placed="2025-03-07">
    <customer ref="C-2743">Mercado das Flores</customer>
    <ship:address country="PT">
      <ship:city>Porto</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="COF-203" quantity="6" price="27.90">Yirgacheffe, whole bean, 1 kg</item>
    </items>
    <total currency="EUR">167.40</total>
  </order>
  <order id="A-1022" status="packed" placed="2025-03-08">
    <customer ref="C-1042">Harbour Street Bakery</customer>
    <ship:address country="GB">
      <ship:city>Bristol</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="CHO-031" quantity="6" price="31.20">Dark chocolate 72%, box of 12</item>
      <item sku="SPC-077" quantity="12" price="6.40">Smoked salt &amp; pepper, 120 g</item>
      <item sku="TEA-014" quantity="4" price="18.50">Sencha, first flush, 250 g</item>
    </items>
    <total currency="EUR">338.00</total>
  </order>
  <order id="A-1023" status="packed" placed="2025-03-09">
    <customer ref="C-2210">Café Löwenzahn</customer>
    <ship:address country="DE">
      <ship:city>Freiburg</ship:city>
      <ship:service>standard</ship:service>
    </ship:address>
    <items>
      <item sku="HON-009" quantity="6" price="9.50">Heather honey, 340 g</item>
    </items>
    <total currency="EUR">57.00</total>
  </order>
  <order id="A-1024" status="packed" placed="2025-03-10">
    <customer ref="C-0877">Librairie du Canal</customer>
    <ship:address country="FR">
      <ship:city>Lyon</ship:city>
      <ship:service>standard</ship:service>
    </ship:address>
    <items>
      <item sku="SPC-077" quantity="6" price="6.40">Smoked salt &amp; pepper, 120 g</item>
      <item sku="TEA-014" quantity="4" price="18.50">Sencha, first flush, 250 g</item>
      <item sku="CHO-031" quantity="12" price="31.20">Dark chocolate 72%, box of 12</item>
    </items>
    <total currency="EUR">486.80</total>
  </order>
  <order id="A-1025" status="open" placed="2025-03-11">
    <customer ref="C-3051">青葉珈琲店</customer>
    <ship:address country="JP">
      <ship:city>仙台市</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="SPC-077" quantity="4" price="6.40">Smoked salt &amp; pepper, 120 g</item>
      <item sku="HON-009" quantity="4" price="9.50">Heather honey, 340 g</item>
      <item sku="OIL-120" quantity="6" price="16.00">Olive oil, early harvest, 750 ml</item>
    </items>
    <total currency="EUR">159.60</total>
  </order>
  <order id="A-1026" status="open" placed="2025-03-12">
    <customer ref="C-1966">Fern &amp; Fig</customer>
    <ship:address country="IE">
      <ship:city>Dublin</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="TEA-014" quantity="2" price="18.50">Sencha, first flush, 250 g</item>
    </items>
    <total currency="EUR">37.00</total>
  </order>
  <order id="A-1027" status="open" placed="2025-03-13">
    <customer ref="C-2743">Mercado das Flores</customer>
    <ship:address country="PT">
      <ship:city>Porto</ship:city>
      <ship:service>express</ship:service>
    </ship:address>
    <items>
      <item sku="SPC-077" quantity="6" price="6.40">Smoked salt &amp; pepper, 120 g</item>
      <item sku="OIL-120" quantity="4" price="16.00">Olive oil, early harvest, 750 ml</item>
      <item sku="HON-009" quantity="4" price="9.50">Heather honey, 340 g</item>
    </items>
    <total currency="EUR">140.40</total>
  </order>
</orders>
