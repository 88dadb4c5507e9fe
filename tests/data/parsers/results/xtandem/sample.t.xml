<?xml version="1.0"?>
<bioml label="models from 'run.mgf'">
<group id="1" mh="900.4" z="2" rt="PT60S" type="model">
<protein label="P1 First"><note label="description">P1 First protein</note>
<peptide>MKACDMKR
<domain start="3" end="7" expect="1e-3" hyperscore="30" nextscore="10" pre="[MK" post="R]" seq="ACDMK">
<aa at="3" modified="42.0106"/><aa at="6" modified="15.9949"/></domain></peptide></protein>
<group type="support"><note label="Description">scan=1 RTINSECONDS=60</note></group>
</group>
<group id="2" mh="600.3" z="2" type="model">
<protein label="DECOY_P1"><peptide><domain start="1" end="5" expect="2" hyperscore="9" seq="EFGHK"/></peptide></protein>
</group>
<group type="parameters">
<note label="residue, potential modification mass">15.9949@M,42.0106@[</note>
<note label="spectrum, fragment monoisotopic mass error">0.4</note>
<note label="protein, cleavage site">[RK]|{P}</note>
</group>
</bioml>
