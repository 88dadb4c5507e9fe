<?xml version="1.0" encoding="UTF-8"?>
<msms_pipeline_analysis>
<msms_run_summary base_name="run" raw_data=".mzML">
<sample_enzyme name="Trypsin"/>
<search_summary search_engine="Comet" search_engine_version="1" search_id="1" precursor_mass_type="monoisotopic">
<search_database local_path="db.fasta"/>
<enzymatic_search_constraint max_num_internal_cleavages="2"/>
<aminoacid_modification aminoacid="C" massdiff="57.0215" mass="160.0307" variable="N"/>
<aminoacid_modification aminoacid="M" massdiff="15.9949" mass="147.0354" variable="Y"/>
<terminal_modification terminus="n" massdiff="42.0106" mass="43.0184" variable="Y" protein_terminus="Y"/>
</search_summary>
<spectrum_query spectrum="run.1.1.2" start_scan="1" assumed_charge="2" precursor_neutral_mass="900.4" retention_time_sec="60">
<search_result search_id="1">
<search_hit peptide="ACDMK" protein="P1" protein_descr="First" peptide_prev_aa="K" peptide_next_aa="-">
<alternative_protein protein="P2"/>
<modification_info mod_nterm_mass="43.0184"><mod_aminoacid_mass position="4" mass="147.0354"/></modification_info>
<search_score name="expect" value="0.001"/>
<peptideprophet_result probability="0.99"/>
</search_hit>
</search_result>
</spectrum_query>
<spectrum_query spectrum="run.2.2.3" start_scan="2" assumed_charge="3">
<search_result>
<search_hit peptide="EFGHK" protein="DECOY_P1"><search_score name="expect" value="2"/><peptideprophet_result probability="0.1"/></search_hit>
</search_result>
</spectrum_query>
</msms_run_summary>
</msms_pipeline_analysis>
