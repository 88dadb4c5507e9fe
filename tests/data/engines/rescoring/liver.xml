<?xml version="1.0" encoding="UTF-8"?>
<percolator_output xmlns="http://per-colator.com/percolator_out/15" xmlns:p="http://per-colator.com/percolator_out/15">
<psms>
<psm p:psm_id="liver_SII_0_1_11_2_1" p:decoy="false">
<svm_score>50.5</svm_score><q_value>0.001</q_value><pep>0.001</pep>
<peptide_seq n="K" c="A" seq="[UNIMOD:1]AAM[UNIMOD:35]PEK"/>
<protein_id>P12345</protein_id><protein_id>Q99999</protein_id>
</psm>
<psm p:psm_id="liver_SII_1_1_12_3_1" p:decoy="false">
<svm_score>30.5</svm_score><q_value>0.01</q_value><pep>0.02</pep>
<peptide_seq n="K" c="A" seq="LC[UNIMOD:4]SDEFGR"/>
<protein_id>P12345</protein_id>
</psm>
<psm p:psm_id="liver_SII_2_1_13_2_1" p:decoy="true">
<svm_score>5.5</svm_score><q_value>0.5</q_value><pep>0.9</pep>
<peptide_seq n="K" c="A" seq="GFEDSLR"/>
<protein_id>rev_P12345</protein_id>
</psm>
</psms>
<peptides><peptide p:peptide_id="AAMPEK"><pep>0.1</pep><protein_id>P12345</protein_id></peptide></peptides>
</percolator_output>
