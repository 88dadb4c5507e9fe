<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteacompile" name="ProteaCompile" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>merges search results, marks their decoys and attaches protein data</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaCompile --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaCompile -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $fasta
    -fasta
    #for $item in $fasta
        '$item'
    #end for
#end if
#if $decoy_pattern
    '--decoy_pattern=$decoy_pattern'
#end if
#if $advanced.runs
    -runs
    #for $item in $advanced.runs
        '$item.value'
    #end for
#end if
#if $advanced.design
    '--design=$advanced.design'
#end if
$advanced.remap
'--enzyme=$advanced.enzyme'
'--specificity=$advanced.specificity'
$advanced.distinguish_il
#if $advanced.peptide_modifications
    -peptide_modifications
    #for $item in $advanced.peptide_modifications
        '$item.value'
    #end for
#end if
#if $advanced.columns_peptide
    '--columns:peptide=$advanced.columns_peptide'
#end if
#if $advanced.columns_proteins
    '--columns:proteins=$advanced.columns_proteins'
#end if
#if $advanced.columns_spectrum
    '--columns:spectrum=$advanced.columns_spectrum'
#end if
#if $advanced.columns_run
    '--columns:run=$advanced.columns_run'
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
#if $contaminants
    -contaminants
    #for $item in $contaminants
        '$item'
    #end for
#end if
#if $advanced.contaminant_pattern
    '--contaminant_pattern=$advanced.contaminant_pattern'
#end if
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="fasta" type="data" label="The protein databases that were searched" help="A decoy that is missing from them takes its target's length. (-fasta)" format="fasta,fasta.gz" multiple="true" optional="true"/>
		<param name="decoy_pattern" type="text" label="A regular expression that is found in the accessions of decoys, such as ^DECOY_" help="By default the input's flags decide, or else a common tag among the accessions. (-decoy_pattern)" optional="true">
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
		<param name="contaminants" type="data" label="Databases or lists of contaminants" help="Their proteins are marked, as are those with a usual tag such as CON__ or contam_. (-contaminants)" format="fasta,fasta.gz,txt,tabular,csv" multiple="true" optional="true"/>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<repeat name="runs" title="The runs' spectra files" help="A name, path or URL for each run, in the order of the input, or one for all of it. Inputs with the same name are one run. By default the names that the results record. (-runs)">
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
			<param name="design" type="data" label="An SDRF or OpenMS design table that lists the spectra files" help="Runs are found in it by name, or else taken in order. (-design)" format="tabular" multiple="false" optional="true"/>
			<param name="remap" type="boolean" label="Find each peptide's proteins anew in the FASTA files" help="The input's own are dropped. (-remap)" truevalue="-remap" falsevalue="" checked="false"/>
			<param name="enzyme" type="select" label="The protease for remapping" help="With /p it also cuts before proline. (-enzyme)">
				<option value="trypsin/p">trypsin/p</option>
				<option value="trypsin">trypsin</option>
				<option value="lys-c">lys-c</option>
				<option value="lys-c/p">lys-c/p</option>
				<option value="lys-n">lys-n</option>
				<option value="arg-c">arg-c</option>
				<option value="asp-n">asp-n</option>
				<option value="glu-c">glu-c</option>
				<option value="chymotrypsin">chymotrypsin</option>
				<option value="chymotrypsin/p">chymotrypsin/p</option>
			</param>
			<param name="specificity" type="select" label="How many ends of a remapped peptide the protease must have made" help="Both, one or none. (-specificity)">
				<option value="full">full</option>
				<option value="semi">semi</option>
				<option value="none">none</option>
			</param>
			<param name="distinguish_il" type="boolean" label="Take I and L as different when remapping" help="(-distinguish_il)" truevalue="-distinguish_il" falsevalue="" checked="false"/>
			<repeat name="peptide_modifications" title="The modifications that make a peptide a different one" help="Unimod names such as Phospho, masses, or all. By default a peptide is its plain sequence. (-peptide_modifications)">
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
			<param name="columns_peptide" type="text" label="The name of a table's column of peptides, if it is an unusual one" help="(-columns:peptide)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_proteins" type="text" label="The name of a table's column of accessions" help="(-columns:proteins)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_spectrum" type="text" label="The name of a table's column of spectrum ids" help="(-columns:spectrum)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_run" type="text" label="The name of a table's column of spectra files" help="(-columns:run)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="reduce" type="boolean" label="Keep only the best PSMs of each peptide, for studies too large to hold whole" help="Use it in ProteaFDR on each run, and in ProteaCompile to merge those results. (-reduce)" truevalue="-reduce" falsevalue="" checked="false"/>
			<param name="main_score" type="select" label="The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to" help="q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score. (-main_score)">
				<option value="q_value">q_value</option>
				<option value="score">score</option>
			</param>
			<param name="contaminant_pattern" type="text" label="A regular expression that is found in the accessions of further contaminants" help="(-contaminant_pattern)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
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
			<param name="fasta" value="small.fasta" ftype="fasta"/>
			<param name="wanted" value="out"/>
			<section name="advanced">
				<repeat name="runs">
					<param name="value" value="renamed.mzML"/>
				</repeat>
			</section>
			<output name="out">
				<assert_contents>
					<has_text text="renamed.mzML"/>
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

Merges search results, marks their decoys and attaches protein data.

The first step. Reads the results of any number of runs and engines, in any mix of formats, and
writes them as one file. List the target and decoy files of a search together. With the FASTA
database, proteins get their lengths, descriptions and sequences, and peptides their positions.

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
