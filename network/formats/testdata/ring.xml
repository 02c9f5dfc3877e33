<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="a.x"><coordinates><x>6.5</x><y>50</y></coordinates></node>
   <node id="b"><coordinates><x>7</x><y>51</y></coordinates></node>
   <node id="c"/>
  </nodes>
  <links>
   <link id="L1">
    <source>a.x</source><target>b</target><routingCost>1</routingCost><setupCost>5</setupCost>
    <preInstalledModule><capacity>10</capacity><cost>20</cost></preInstalledModule>
    <additionalModules>
     <addModule><capacity>40</capacity><cost>200</cost></addModule>
     <addModule><capacity>10</capacity><cost>80</cost></addModule>
     <addModule><capacity>100</capacity><cost>400</cost></addModule>
    </additionalModules>
   </link>
   <link id="L2">
    <source>b</source><target>a.x</target><routingCost>0.5</routingCost>
    <additionalModules><addModule><capacity>10</capacity><cost>30</cost></addModule></additionalModules>
   </link>
   <link id="L3">
    <source>b</source><target>c</target>
    <preInstalledModule><capacity>8</capacity><cost>4</cost></preInstalledModule>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1">
   <source>a.x</source><target>c</target><routingUnit>2</routingUnit><demandValue> 1.5 </demandValue><maxPathLength>3</maxPathLength>
   <admissiblePaths><admissiblePath id="P_0"><linkId>L1</linkId><linkId>L3</linkId></admissiblePath></admissiblePaths>
  </demand>
  <demand id="D2"><source>a.x</source><target>c</target><demandValue>4</demandValue></demand>
 </demands>
</network>
