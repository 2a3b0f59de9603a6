graph [ node [ id 1 label "K&ouml;ln &#38; AT&T" ] node [ id 2 ] node [ id 3 ]
 edge [ source 1 target 2 weight 2 dist 80.5 ] edge [ source 2 target 3 length "3 mi" ]
 edge [ source 3 target 1 ] directed 1 ]
