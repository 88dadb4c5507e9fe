<msms_pipeline_analysis><search_hit peptide="AAK" protein="P1"/></msms_pipeline_analysis>
