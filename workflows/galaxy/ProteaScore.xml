<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteascore" name="ProteaScore" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>learns one PSM score from the search engine's features</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaScore --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaScore -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
'--out_type=$out_type'
#if 'out_summary' in str($wanted).split(',')
    -out_summary '$out_summary'
#end if
'--main_score=$advanced.main_score'
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="out_type" type="select" label="The format of -out" help="By default its extension decides, and else it is idXML. (-out_type)">
			<option value="idXML">idXML</option>
			<option value="mzid">mzid</option>
			<option value="mzTab">mzTab</option>
			<option value="consensusXML">consensusXML</option>
		</param>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="main_score" type="select" label="The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to" help="q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score. (-main_score)">
				<option value="q_value">q_value</option>
				<option value="score">score</option>
			</param>
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="idxml" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
			<change_format>
				<when input="out_type" value="mzid" format="mzid"/>
				<when input="out_type" value="mzTab" format="mztab"/>
				<when input="out_type" value="consensusXML" format="consensusxml"/>
			</change_format>
		</data>
		<data name="out_summary" format="json" label="${tool.name} on ${on_string}: summary">
			<filter>'out_summary' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="small.idXML" ftype="idxml"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="best_feature"/>
				</assert_contents>
			</output>
		</test>
		<test expect_failure="true" expect_exit_code="3">
			<param name="input" value="unknown.txt" ftype="tabular"/>
			<assert_stderr>
				<has_text text="not recognised"/>
			</assert_stderr>
		</test>
	</tests>
	<help><![CDATA[
**What it does**

Learns one PSM score from the search engine's features.

Does what Percolator does, and also learns each run's retention order and mass errors. Give it pin
files, or any unfiltered search with its decoys. ProteaFDR and ProteaInfer then rank by the new
score. If too few PSMs are confident, the best single feature is kept. Earlier q-values and groups
are dropped.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.
]]></help>
	<citations>
		<citation type="doi">10.1038/nmeth1113</citation>
	</citations>
</tool>
