<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteacount" name="ProteaCount" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>counts the spectra of each protein group in each run</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaCount --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaCount -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $groups
    '--groups=$groups'
#end if
'--counts=$counts'
'--psm_fdr=$psm_fdr'
'--protein_fdr=$protein_fdr'
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
#if 'out_nsaf' in str($wanted).split(',')
    -out_nsaf '$out_nsaf'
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
#if $score
    '--score=$score'
#end if
'--score_direction=$advanced.score_direction'
'--fdr_scope=$advanced.fdr_scope'
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The results of all runs, best after ProteaInfer" help="Or tables of counts from this tool, which are then joined. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="groups" type="data" label="The study's protein groups, for counting one run at a time" help="By default those of the input, which are inferred if it has none. (-groups)" format="tabular,idxml,mzid,mztab,tabular.gz,consensusxml,csv" multiple="false" optional="true"/>
		<param name="counts" type="select" label="What becomes of a spectrum that several groups share" help="razor: it counts for the group with the most peptides. unique: it is left out. distributed: it is divided by the groups' unique spectra. (-counts)">
			<option value="razor">razor</option>
			<option value="unique">unique</option>
			<option value="distributed">distributed</option>
		</param>
		<param name="psm_fdr" type="float" label="Count only PSMs within this false discovery rate" help="(-psm_fdr)" value="0.01" min="0" max="1"/>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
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
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The spectral counts, with a row per group and a column per run.</option>
			<option value="out_nsaf">The same as normalised spectral abundance factors. Without protein lengths its cells are empty.</option>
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
			<param name="score_direction" type="select" label="Which values of the score are better" help="By default the score's name, the file or the decoys tell. (-score_direction)">
				<option value="auto">auto</option>
				<option value="higher">higher</option>
				<option value="lower">lower</option>
			</param>
			<param name="fdr_scope" type="select" label="Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone" help="Peptides and proteins are always rated over the whole study. (-fdr_scope)">
				<option value="study">study</option>
				<option value="run">run</option>
			</param>
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="tabular" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_nsaf" format="tabular" label="${tool.name} on ${on_string}: nsaf">
			<filter>'out_nsaf' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="psm_fdr" value="0.5"/>
			<param name="protein_fdr" value="0.5"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="ALPHA"/>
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

Counts the spectra of each protein group in each run.

Writes a table of groups by runs, for edgeR and similar programs. Give it one inference over all
runs. In a large study, count each run alone against the study's groups, and then give this tool
those tables to join them.

**Outputs**

``out``
  The spectral counts, with a row per group and a column per run.

``out_nsaf``
  The same as normalised spectral abundance factors. Without protein lengths its cells are empty.
]]></help>
	<citations>
		<citation type="doi">10.1371/journal.pcbi.1010961</citation>
	</citations>
</tool>
