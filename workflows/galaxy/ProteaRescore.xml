<?xml version="1.0" encoding="UTF-8"?>
<tool id="protearescore" name="ProteaRescore" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>rescores protein groups with known protein complexes or a prior</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaRescore --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaRescore -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $complexes
    '--complexes=$complexes'
#end if
#if $species
    '--species=$species'
#end if
#if $advanced.mapping
    '--mapping=$advanced.mapping'
#end if
'--rescoring=$rescoring'
'--min_complex_size=$advanced.min_complex_size'
'--complex_score=$advanced.complex_score'
'--protein_fdr=$protein_fdr'
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
'--out_type=$out_type'
#if 'out_summary' in str($wanted).split(',')
    -out_summary '$out_summary'
#end if
'--main_score=$advanced.main_score'
#if $prior
    '--prior=$prior'
#end if
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="complexes" type="data" label="Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file" help="(-complexes)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="true"/>
		<param name="species" type="text" label="Use the complexes of this species, by name or taxonomy id" help="By default the one that matches the most proteins. (-species)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
		<param name="rescoring" type="select" label="The rescoring method" help="calibrated: present partners and the prior change a protein's odds, and its decoy's alike, so the q-values stay true. proinfer: each protein takes the score of its best partner; the q-values are lower than the true error rates. (-rescoring)">
			<option value="calibrated">calibrated</option>
			<option value="proinfer">proinfer</option>
		</param>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="out_type" type="select" label="The format of -out" help="By default its extension decides, and else it is idXML. (-out_type)">
			<option value="idXML">idXML</option>
			<option value="mzid">mzid</option>
			<option value="mzTab">mzTab</option>
			<option value="consensusXML">consensusXML</option>
		</param>
		<param name="prior" type="data" label="Proteins or genes that are expected in the sample, as a list or a table of abundances, such as a deep run of the same tissue or a PaxDb file" help="It must not come from the runs under study. (-prior)" format="tabular,txt,csv,fasta.gz,fasta,parquet" multiple="false" optional="true"/>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="mapping" type="data" label="A table that pairs your proteins' names with those of the complex members or the prior" help="For ORF names or orthologs. (-mapping)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="true"/>
			<param name="min_complex_size" type="integer" label="Use only complexes with at least this many members" help="(-min_complex_size)" value="1" min="1"/>
			<param name="complex_score" type="select" label="Which probability a complex takes from its members" help="For the proinfer rescoring. (-complex_score)">
				<option value="max">max</option>
				<option value="mean">mean</option>
			</param>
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
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="complexes" value="small.gmt" ftype="tabular"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="score_before_rescoring"/>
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

Rescores protein groups with known protein complexes or a prior.

Raises the scores of proteins whose complex partners are present, or which another study has found,
by default in a way that keeps the q-values true. The input must have protein groups, from
ProteaInfer. The scores and q-values from before are kept beside the new ones.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.
]]></help>
	<citations>
		<citation type="doi">10.1371/journal.pcbi.1010961</citation>
	</citations>
</tool>
