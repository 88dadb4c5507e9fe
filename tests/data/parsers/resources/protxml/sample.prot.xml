<?xml version="1.0" encoding="UTF-8"?>
<protein_summary xmlns="http://regis-web.systemsbiology.net/protXML">
<protein_group group_number="1" probability="1">
  <protein protein_name="P1" probability="1.0000">
    <parameter name="prot_length" value="120"/>
    <annotation protein_description="First OS=Homo sapiens GN=A"/>
    <indistinguishable_protein protein_name="P2"/>
    <peptide peptide_sequence="AAMPEK" charge="2"><peptide_parent_protein protein_name="P5"/></peptide>
    <peptide peptide_sequence="AAMPEK" charge="3"/>
  </protein>
  <protein protein_name="P3" probability="0.9950"><peptide peptide_sequence="LCSDEFGR" charge="2"/></protein>
  <protein protein_name="P5" probability="0.0000"><peptide peptide_sequence="AAMPEK" charge="2"/></protein>
</protein_group>
<protein_group group_number="2" probability="0.99"><protein protein_name="DECOY_P1" probability="0.99"/></protein_group>
<protein_group group_number="3" probability="0.4"><protein protein_name="P4" probability="0.4"/></protein_group>
</protein_summary>
