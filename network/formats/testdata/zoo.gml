# An invented network with the Topology Zoo's traps.
graph [
  Note "brackets [ ] and # in a string"
  node [ id 0 label "Süd &amp; Ost" Longitude 0 Latitude 0 ]
  node [ id 1 label "Twin" Longitude 1 Latitude 0 ]
  node [ id 2 label "Twin" ]
  node [ id 3 label "Island" ]
  edge [ source 0 target 1 LinkSpeedRaw 10000000000.0 ]
  edge [ source 1 target 2 ]
  edge [ source 0 target 1 LinkSpeedRaw 2500000000.0 ]
  edge [ source 2 target 2 ]
]
