<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteafdr" name="ProteaFDR" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>estimates q-values and posterior error probabilities</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaFDR --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaFDR -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $score
    '--score=$score'
#end if
'--score_direction=$advanced.score_direction'
'--fdr_scope=$advanced.fdr_scope'
$advanced.fdr_scores
#if $advanced.fdr_score_bases
    -fdr_score_bases
    #for $item in $advanced.fdr_score_bases
        '$item.value'
    #end for
#end if
'--group_fdr=$advanced.group_fdr'
#if $advanced.psm_filter
    -psm_filter
    #for $item in $advanced.psm_filter
        '$item.value'
    #end for
#end if
$advanced.reduce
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
		<param name="score" type="text" label="The name or PSI-MS accession of the score that ranks the PSMs" help="By default that of ProteaScore, else a posterior error probability (PEP), and else the engine's main score. (-score)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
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
			<param name="score_direction" type="select" label="Which values of the score are better" help="By default the score's name, the file or the decoys tell. (-score_direction)">
				<option value="auto">auto</option>
				<option value="higher">higher</option>
				<option value="lower">lower</option>
			</param>
			<param name="fdr_scope" type="select" label="Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone" help="Peptides and proteins are always rated over the whole study. (-fdr_scope)">
				<option value="study">study</option>
				<option value="run">run</option>
			</param>
			<param name="fdr_scores" type="boolean" label="Also compute PSM sets and PIA's FDR Score, Average and Combined FDR Score" help="To combine engines by them, set the score to combined_fdr_score, which implies this. (-fdr_scores)" truevalue="-fdr_scores" falsevalue="" checked="false"/>
			<repeat name="fdr_score_bases" title="The scores that FDR Scores are made of" help="A search uses the first that it has, or else its engine's main score. (-fdr_score_bases)">
				<param name="value" type="text" optional="false" label="Name">
					<sanitizer>
						<valid initial="string.printable">
							<remove value="'"/>
						</valid>
						<mapping initial="none">
							<add source="'" target="'&quot;'&quot;'"/>
						</mapping>
					</sanitizer>
					<validator type="regex" message="It must not start with a dash.">[^-].*</validator>
				</param>
			</repeat>
			<param name="group_fdr" type="select" label="How the q-values of protein groups are estimated" help="picked: only the better of a protein and its decoy counts. classic: all groups count. proinfer: classic with that paper's formula. pia: with PIA's. posterior: picked, or the mean posterior error if that is larger. auto: posterior for adaptive and gnn, proinfer for that method, else picked. (-group_fdr)">
				<option value="auto">auto</option>
				<option value="picked">picked</option>
				<option value="classic">classic</option>
				<option value="proinfer">proinfer</option>
				<option value="pia">pia</option>
				<option value="posterior">posterior</option>
			</param>
			<repeat name="psm_filter" title="Conditions that PSMs and peptides must meet to be kept" help="In PIA's syntax, such as &quot;charge_filter &gt;= 2&quot;. They apply after the q-values are estimated. (-psm_filter)">
				<param name="value" type="text" optional="false" label="Name">
					<sanitizer>
						<valid initial="string.printable">
							<remove value="'"/>
						</valid>
						<mapping initial="none">
							<add source="'" target="'&quot;'&quot;'"/>
						</mapping>
					</sanitizer>
					<validator type="regex" message="It must not start with a dash.">[^-].*</validator>
				</param>
			</repeat>
			<param name="reduce" type="boolean" label="Keep only the best PSMs of each peptide, for studies too large to hold whole" help="Use it in ProteaFDR on each run, and in ProteaCompile to merge those results. (-reduce)" truevalue="-reduce" falsevalue="" checked="false"/>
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
			<param name="score" value="expect"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="Protea:q-value"/>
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

Estimates q-values and posterior error probabilities.

Gives each spectrum's best PSM, and each peptide, a q-value by target-decoy competition. If the
chosen score is no posterior error probability (PEP), PEPs are estimated from it. Protein groups
that are already in the input get new q-values. Nothing is removed unless you ask to filter or
reduce.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.8b00723</citation>
	</citations>
</tool>
