<ExperimentCollection version="2.1"><Experiment>
<mzData><nameOfFile>run.mgf</nameOfFile>
<spectrum id="1"><cvParam accession="PSI:1000041" value="2"/><cvParam accession="MS:1000744" value="450.7"/><cvParam accession="PSI:1000038" value="1.5"/></spectrum>
</mzData>
<GelFreeIdentification><Accession>P1</Accession><Database>db</Database>
<PeptideItem><Sequence>ACDMK</Sequence><Start>3</Start><End>7</End><SpectrumReference>1</SpectrumReference>
<ModificationItem><ModLocation>4</ModLocation><ModAccession>MOD:00425</ModAccession><ModMonoDelta>15.9949</ModMonoDelta></ModificationItem>
<additional><cvParam accession="MS:1001171" name="Mascot:score" value="40"/><cvParam accession="PRIDE:0000065" value="K"/></additional>
</PeptideItem>
<additional><cvParam accession="PRIDE:0000063" value="First"/></additional><SearchEngine>Mascot</SearchEngine>
</GelFreeIdentification>
<GelFreeIdentification><Accession>P2</Accession>
<PeptideItem><Sequence>EFGHK</Sequence><additional><cvParam accession="MS:1001171" value="4"/></additional></PeptideItem>
<additional><cvParam accession="PRIDE:0000303" name="Decoy hit"/></additional>
</GelFreeIdentification>
</Experiment></ExperimentCollection>
