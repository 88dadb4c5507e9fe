<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteaexport" name="ProteaExport" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>writes results in OpenMS's formats, as mzIdentML, mzTab and tables</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaExport --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaExport -threads "\${GALAXY_SLOTS:-1}" -no_progress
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
#if 'out_groups' in str($wanted).split(',')
    -out_groups '$out_groups'
#end if
#if 'out_peptides' in str($wanted).split(',')
    -out_peptides '$out_peptides'
#end if
#if 'out_psms' in str($wanted).split(',')
    -out_psms '$out_psms'
#end if
'--protein_fdr=$protein_fdr'
'--keep=$keep'
#if $advanced.protein_filter
    -protein_filter
    #for $item in $advanced.protein_filter
        '$item.value'
    #end for
#end if
$advanced.two_peptide_rule
'--two_peptide_length=$advanced.two_peptide_length'
$exclude_contaminants
#if $spectra
    -spectra
    #for $item in $spectra
        '$item'
    #end for
#end if
#if 'out_proteins' in str($wanted).split(',')
    -out_proteins '$out_proteins'
#end if
'--table_fdr=$table_fdr'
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
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="keep" type="select" label="What to write" help="passing: the target groups within the protein FDR, and the PSMs that they rest on. all: every group and PSM, decoys too. (-keep)">
			<option value="passing">passing</option>
			<option value="all">all</option>
		</param>
		<param name="exclude_contaminants" type="boolean" label="Leave contaminants out of the outputs" help="They still take part in the inference, and count for the q-values. (-exclude_contaminants)" truevalue="-exclude_contaminants" falsevalue="" checked="false"/>
		<param name="spectra" type="data" label="The runs' spectra files" help="Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and any missing m/z, charge and time. The report shows the spectra. (-spectra)" format="mzml,mgf" multiple="true" optional="true"/>
		<param name="table_fdr" type="text" label="The false discovery rate at which the tables of peptides and PSMs are cut, each by its own q-values" help="auto: they hold what -keep leaves. (-table_fdr)" value="auto" optional="false">
			<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
		</param>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
			<option value="out_groups">A table of the protein groups with all their values, for programs.</option>
			<option value="out_peptides">A table of the peptides.</option>
			<option value="out_psms">A table of the PSMs.</option>
			<option value="out_proteins">A table of the proteins for people to read. It has their genes, q-values, evidence and spectra in each run.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="main_score" type="select" label="The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to" help="q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score. (-main_score)">
				<option value="q_value">q_value</option>
				<option value="score">score</option>
			</param>
			<repeat name="protein_filter" title="Conditions that the written groups must meet" help="In PIA's syntax, such as &quot;nr_peptides_per_protein_filter &gt;= 2&quot;. They apply after the protein FDR. (-protein_filter)">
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
			<param name="two_peptide_rule" type="boolean" label="Write only groups with two long peptides of their own, neither part of the other" help="The peptides must be within the protein FDR too. (-two_peptide_rule)" truevalue="-two_peptide_rule" falsevalue="" checked="false"/>
			<param name="two_peptide_length" type="integer" label="The fewest residues of a peptide that counts for the two-peptide rule" help="(-two_peptide_length)" value="10" min="1"/>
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
		<data name="out_groups" format="tabular" label="${tool.name} on ${on_string}: groups">
			<filter>'out_groups' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_peptides" format="tabular" label="${tool.name} on ${on_string}: peptides">
			<filter>'out_peptides' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_psms" format="tabular" label="${tool.name} on ${on_string}: psms">
			<filter>'out_psms' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_proteins" format="tabular" label="${tool.name} on ${on_string}: proteins">
			<filter>'out_proteins' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="out_type" value="mzTab"/>
			<param name="keep" value="all"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="mzTab-version"/>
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

Writes results in OpenMS's formats, as mzIdentML, mzTab and tables.

The last step. By default it keeps the target groups within the protein FDR and the PSMs that they
rest on. Use idXML for OpenMS's tools, such as ProteinQuantifier, mzIdentML or mzTab for PRIDE, and
the tables for R, Python or a spreadsheet.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.

``out_groups``
  A table of the protein groups with all their values, for programs.

``out_peptides``
  A table of the peptides.

``out_psms``
  A table of the PSMs.

``out_proteins``
  A table of the proteins for people to read. It has their genes, q-values, evidence and spectra
  in each run.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.8b00723</citation>
	</citations>
</tool>
