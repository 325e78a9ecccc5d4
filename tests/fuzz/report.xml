<?xml version="1.0" encoding="UTF-8"?>
<ddsml><postprocessor><metric id="PCIE"><type>Interval</type></metric>
<resource><resname>SYSA</resname></resource>
<time-data><display-start>02/02/2026-00.00.00</display-start></time-data>
<segment><name>General PCIE Activity</name><part><table><column-headers><col>Function ID</col>
<col>Function Status</col><col>Function CHID</col><col>Data Transfer Rate</col></column-headers>
<row><col>0100</col><col>Allocated</col><col>0140</col><col>12.5K</col></row><row type="SUM"><col/></row>
</table></part></segment>
<segment><name>Synchronous I/O Response Time Distribution</name><part><table><column-headers>
<col>Function ID</col><col>% Read &lt; 20usec</col></column-headers>
<row><col>0300</col><col>&lt;.001</col></row></table></part></segment>
<message id="SYNTHETIC"><description>This is no report of RMF's</description></message>
</postprocessor></ddsml>
