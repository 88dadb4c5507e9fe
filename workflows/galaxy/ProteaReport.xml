<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteareport" name="ProteaReport" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>shows a result as one HTML page, with the reason why each protein was or was not reported</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaReport --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaReport -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
#if $advanced.explain
    -explain
    #for $item in $advanced.explain
        '$item.value'
    #end for
#end if
#if $spectra
    -spectra
    #for $item in $spectra
        '$item'
    #end for
#end if
'--fragment_tolerance=$advanced.fragment_tolerance'
'--spectra_per_peptide=$advanced.spectra_per_peptide'
'--spectra_budget=$advanced.spectra_budget'
'--report_psms=$advanced.report_psms'
'--protein_fdr=$protein_fdr'
#if $advanced.protein_filter
    -protein_filter
    #for $item in $advanced.protein_filter
        '$item.value'
    #end for
#end if
$advanced.two_peptide_rule
'--two_peptide_length=$advanced.two_peptide_length'
$exclude_contaminants
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="spectra" type="data" label="The runs' spectra files" help="Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and any missing m/z, charge and time. The report shows the spectra. (-spectra)" format="mzml,mgf" multiple="true" optional="true"/>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="exclude_contaminants" type="boolean" label="Leave contaminants out of the outputs" help="They still take part in the inference, and count for the q-values. (-exclude_contaminants)" truevalue="-exclude_contaminants" falsevalue="" checked="false"/>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">A page that shows why each protein was or was not reported. It needs no network.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<repeat name="explain" title="Proteins whose fate is to be printed, by accession, gene or a part of their description" help="(-explain)">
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
			<param name="fragment_tolerance" type="text" label="The m/z distance up to which a peak is annotated" help="auto is the search's, or else 0.5. The page lets you change it. (-fragment_tolerance)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="spectra_per_peptide" type="integer" label="How many of each peptide's best spectra the report holds" help="Further ones fill what is left of the budget. (-spectra_per_peptide)" value="1" min="1"/>
			<param name="spectra_budget" type="float" label="The megabytes of the report that spectra may take" help="(-spectra_budget)" value="10" min="0"/>
			<param name="report_psms" type="integer" label="The most PSMs that the report lists" help="Each peptide's best goes first. (-report_psms)" value="1000000" min="1"/>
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
		<data name="out" format="html" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="Protea report"/>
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

Shows a result as one HTML page, with the reason why each protein was or was not reported.

Give it the result of ProteaInfer or ProteaRescore, which still has all proteins. The page has
figures by run, linked tables of groups, peptides and PSMs, and with the spectra files also
annotated spectra. It opens in any browser, without a network.

**Outputs**

``out``
  A page that shows why each protein was or was not reported. It needs no network.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.8b00723</citation>
	</citations>
</tool>
